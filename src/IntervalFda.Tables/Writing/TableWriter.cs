using System.Globalization;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Writing;

/// <summary>Takes a table cell by cell. Its first row holds the names. NaN and empty text are gaps.</summary>
internal abstract class TableWriter
{
    public abstract void Cell(double number);

    public abstract void Cell(long whole);

    public abstract void Cell(bool truth);

    public abstract void Cell(string text);

    public abstract void Cell(Stamp time);

    public abstract void EndRow();

    /// <summary>Writes text, numbers and truth values. Null is a gap.</summary>
    public void Cells(IEnumerable<object?> cells)
    {
        foreach (object? cell in cells)
        {
            switch (cell)
            {
                case double number:
                    Cell(number);
                    break;
                case int whole:
                    Cell(whole);
                    break;
                case bool truth:
                    Cell(truth);
                    break;
                default:
                    Cell(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "");
                    break;
            }
        }
    }

    public void Row(params object?[] cells)
    {
        Cells(cells);
        EndRow();
    }
}
