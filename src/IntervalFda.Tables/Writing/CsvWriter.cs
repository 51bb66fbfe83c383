using System.Buffers;
using System.Globalization;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Writing;

/// <summary>Writes CSV whose numbers read back exactly and whose text stays text in a spreadsheet.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private static readonly SearchValues<char> Breaks = SearchValues.Create(",\"\r\n;\t");

    private bool rowHasCells;

    /// <summary>Writes a row of text, numbers and truth values. Null and NaN are empty cells.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            switch (cell)
            {
                case double number:
                    Cell(number);
                    break;
                case bool truth:
                    Cell(truth ? "true" : "false");
                    break;
                default:
                    Cell(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "");
                    break;
            }
        }
        EndRow();
    }

    public void Cell(double number)
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (!double.IsNaN(number) && number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
        {
            writer.Write(digits[..length]);
        }
    }

    public void Cell(string text)
    {
        Separate();
        text = CellText.Guard(text);
        // Some spreadsheets split at semicolons and tabs too, which would start a cell in the middle of the text.
        writer.Write(text.AsSpan().ContainsAny(Breaks) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    public void Cells(IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            Cell(text);
        }
    }

    public void EndRow()
    {
        writer.Write('\n');
        rowHasCells = false;
    }

    private void Separate()
    {
        if (rowHasCells)
        {
            writer.Write(',');
        }
        rowHasCells = true;
    }
}
