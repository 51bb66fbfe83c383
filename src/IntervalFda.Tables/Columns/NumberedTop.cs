using System.Text;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Finds the beginning of a table whose columns are given by number, and which may have no header.</summary>
internal static class NumberedTop
{
    private const int RowsToCompare = 20;

    /// <summary>Null if a header must be searched for, as where years or the 0, 1, 2 of pandas are names.</summary>
    /// <param name="preview">The file.</param>
    /// <param name="asked">The numbers.</param>
    public static TableTop? Find(Preview preview, string[] asked)
    {
        int width = preview.Counts.CountBy(count => count).MaxBy(entry => entry.Value).Key;
        var rows = preview.Cells;
        int[] numeric = NumericColumns(rows, width);
        int first = rows.FindIndex(row => IsData(row, numeric));
        if (first < 0 || asked.Any(name => Header.Position(name) >= width))
        {
            return null;
        }
        if (asked.All(rows[first].Contains) && AreLabels(rows[first], width))
        {
            return null;
        }
        if (NamesAbove(preview, first) is { } names)
        {
            return asked.Length == 0 || asked.Any(rows[names].Contains) ? null : TableTop.Below(preview, names);
        }
        var header = Header.OfNumbers(preview.Source.Name, width);
        return new(preview.Source, header, preview.Lines[first] - 1, preview.Cells[first..]);
    }

    /// <summary>The row of names, where no name is known to look for.</summary>
    public static int? NamesRow(Preview preview)
    {
        int[] numeric = NumericColumns(preview.Cells, preview.Counts.Max());
        return NamesAbove(preview, preview.Cells.FindIndex(row => IsData(row, numeric)));
    }

    /// <summary>
    /// The highest full row of words among those just above the data. A title is narrower, wider or holds numbers.
    /// </summary>
    private static int? NamesAbove(Preview preview, int firstData)
    {
        int? names = null;
        for (int r = firstData - 1; r >= 0; r--)
        {
            string[] row = preview.Cells[r];
            if (row.Length > preview.Counts[firstData] || row.Any(NumberText.IsNumber))
            {
                break;
            }
            bool isNoShorter = names is null || row.Length >= preview.Cells[names.Value].Length;
            names = preview.IsFull(row) && isNoShorter ? r : names;
        }
        return names;
    }

    private static bool IsValue(string cell) =>
        NumberText.IsNumber(MarkedNumber.Of(cell)?.Number ?? cell) || DateText.IsDate(cell) || TimeText.IsClock(cell) ||
        IntervalText.Of(cell) is not null;

    private static int[] NumericColumns(List<string[]> rows, int width)
    {
        string[][] last = [.. rows.TakeLast(RowsToCompare)];
        return Array.FindAll(Arrays.Indices(width),
            c => 2 * last.Count(row => c < row.Length && IsValue(row[c])) > last.Length);
    }

    /// <summary>Whether the row has some value in the columns of values, and no more words there than values.</summary>
    private static bool IsData(string[] row, int[] numeric)
    {
        string[] cells = [.. numeric.Where(c => c < row.Length).Select(c => row[c])];
        int values = cells.Count(IsValue);
        int words = cells.Count(cell => !IsValue(cell) && !NumberText.IsMissing(Encoding.UTF8.GetBytes(cell)));
        return !row[0].StartsWith('#') && values > 0 && values >= words && (values > 1 || numeric.Length < 3);
    }

    /// <summary>Whether the cells are different small whole numbers, which a row of data hardly is.</summary>
    private static bool AreLabels(string[] cells, int width) => cells.Distinct().Count() == cells.Length &&
        cells.All(cell => cell is "" or "0" || (uint)Header.Position(cell) < width);
}
