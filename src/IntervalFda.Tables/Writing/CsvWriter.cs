using System.Buffers;
using System.Globalization;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Writing;

/// <summary>Writes CSV whose numbers read back exactly and whose text stays text in a spreadsheet.</summary>
internal sealed class CsvWriter(TextWriter writer) : TableWriter
{
    private static readonly SearchValues<char> Breaks = SearchValues.Create(",\"\r\n;\t");

    private bool rowHasCells;

    public override void Cell(double number)
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (!double.IsNaN(number) && number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
        {
            writer.Write(digits[..length]);
        }
    }

    public override void Cell(string text)
    {
        Separate();
        text = CellText.Guard(text);
        // Some spreadsheets split at semicolons and tabs too, which would start a cell in the middle of the text.
        writer.Write(text.AsSpan().ContainsAny(Breaks) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    public override void Cell(Stamp time) => Cell(time.ToString());

    public override void Cell(long whole) => Cell(whole.ToString(CultureInfo.InvariantCulture));

    public override void Cell(bool truth) => Cell(truth ? "true" : "false");

    public override void EndRow()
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
