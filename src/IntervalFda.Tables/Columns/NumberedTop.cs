using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Columns;

/// <summary>Finds the beginning of a table whose columns are given by number, and which may have no header.</summary>
internal static class NumberedTop
{
    /// <summary>Null if a header must be searched for, as where years or the 0, 1, 2 of pandas are names.</summary>
    /// <param name="preview">The file.</param>
    /// <param name="asked">The numbers.</param>
    /// <param name="below">Gives the table whose header is at a row.</param>
    public static TableTop? Find(Preview preview, string[] asked, Func<int, TableTop> below)
    {
        var (rows, run) = (preview.Cells, preview.Run);
        if (run.First < 0 || asked.Any(name => Header.Position(name) >= run.Width))
        {
            return null;
        }
        if (asked.All(rows[run.First].Contains) && AreLabels(rows[run.First], run.Width))
        {
            return null;
        }
        if (run.NamesRow() is { } names)
        {
            return asked.Any(rows[names].Contains) ? null : below(names);
        }
        var header = Header.OfNumbers(preview.Source.Name, run.Width);
        return new(preview.Source, header, preview.Lines[run.First] - 1, rows[run.First..]);
    }

    /// <summary>Whether the cells are different small whole numbers, which a row of data hardly is.</summary>
    private static bool AreLabels(string[] cells, int width) => cells.Distinct().Count() == cells.Length &&
        cells.All(cell => cell is "" or "0" || (uint)Header.Position(cell) < width);
}
