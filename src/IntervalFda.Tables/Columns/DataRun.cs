using System.Text;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Finds a table by its long run of data, below whatever prose and small tables a file begins with.</summary>
internal sealed class DataRun
{
    private const int RowsToCompare = 20, RowsOfSmallTable = 5;

    private readonly Preview preview;
    private readonly int[] valueColumns;

    public DataRun(Preview preview)
    {
        this.preview = preview;
        Width = preview.Counts.CountBy(count => count).MaxBy(entry => entry.Value).Key;
        string[][] last = [.. preview.Cells.TakeLast(RowsToCompare)];
        valueColumns = Array.FindAll(Arrays.Indices(Width),
            c => 2 * last.Count(row => c < row.Length && IsValue(row[c])) > last.Length);
        First = FirstOfLongRun();
    }

    /// <summary>The commonest number of cells in a row, with the empty ones at its end.</summary>
    public int Width { get; }

    /// <summary>The preview's first row of data; −1 if it has none.</summary>
    public int First { get; }

    /// <summary>
    /// The highest full row of words among those just above the data. A title is narrower, wider or holds numbers.
    /// </summary>
    public int? NamesRow()
    {
        int? names = null;
        for (int r = First - 1; r >= 0; r--)
        {
            string[] row = preview.Cells[r];
            // Numbered rows of settings, in the table's own columns, may stand between the header and the data.
            bool isSetting = preview.Counts[r] == Width && NumberText.IsNumber(row[0]) && Width > 2;
            if (names is null && isSetting)
            {
                continue;
            }
            bool isApart = names is not null && preview.Lines[r + 1] - preview.Lines[r] > 1;
            if (isApart || row.Length > preview.Counts[First] || row.Any(NumberText.IsNumber))
            {
                break;
            }
            bool isNoShorter = names is null || row.Length >= preview.Cells[names.Value].Length;
            names = preview.IsFull(row) && isNoShorter ? r : names;
        }
        return names;
    }

    public static bool IsValue(string cell) =>
        NumberText.IsNumber(MarkedNumber.Of(cell)?.Number ?? cell) || DateText.IsDate(cell) || TimeText.IsClock(cell) ||
        IntervalText.Of(cell) is not null;

    /// <summary>A new row of names begins the table afresh, unless more than a small table would be lost.</summary>
    private int FirstOfLongRun()
    {
        var rows = preview.Cells;
        int first = -1, seen = 0;
        for (int r = 0; r < rows.Count && seen <= RowsOfSmallTable; r++)
        {
            bool isOfRun = preview.IsFull(rows[r]) && rows[r].Length <= Width;
            if (IsData(rows[r]))
            {
                (first, seen) = (first < 0 ? r : first, seen + (isOfRun ? 1 : 0));
            }
            else if (first >= 0 && isOfRun && AreNewNames(r) && rows.Skip(r).Count(IsData) > 3 * seen)
            {
                (first, seen) = (-1, 0);
            }
        }
        return first;
    }

    /// <summary>Files that were joined end to end repeat their header, and a failed reading repeats its word.</summary>
    private bool AreNewNames(int r) => !preview.Cells[r].Any(IsValue) &&
        Words(preview.Cells[r]).Distinct().Count() >= Math.Max(2, (valueColumns.Length + 1) / 2) &&
        !preview.Cells.Take(r).Any(earlier => earlier.SequenceEqual(preview.Cells[r]));

    /// <summary>Whether the row has some value in the columns of values, and no more words there than values.</summary>
    private bool IsData(string[] row)
    {
        int values = valueColumns.Count(c => c < row.Length && IsValue(row[c]));
        return !row[0].StartsWith('#') && values > 0 && values >= Words(row).Count() &&
            (values > 1 || valueColumns.Length < 3);
    }

    private IEnumerable<string> Words(string[] row) => valueColumns.Where(c => c < row.Length).Select(c => row[c])
        .Where(cell => !IsValue(cell) && !NumberText.IsMissing(Encoding.UTF8.GetBytes(cell)));
}
