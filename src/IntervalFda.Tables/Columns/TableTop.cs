using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;

namespace IntervalFda.Tables.Columns;

/// <summary>The beginning of a table.</summary>
/// <param name="Source">The file, split as its header is.</param>
/// <param name="Header">The names of its columns.</param>
/// <param name="Line">The line after which the data begin.</param>
/// <param name="Sample">The first rows after that line.</param>
internal sealed record TableTop(Source Source, Header Header, int Line, List<string[]> Sample)
{
    /// <summary>The header's own cells, by which it is known if it comes again.</summary>
    public string[] Cells { get; init; } = [];

    /// <summary>The table whose header is this row of the preview.</summary>
    public static TableTop Below(Preview preview, int row)
    {
        string[] cells = preview.Cells[row];
        var sample = preview.Cells[(row + 1)..];
        // A spreadsheet pads every row alike, and the columns that have no name may hold notes.
        bool isPadded = 2 * preview.Counts[(row + 1)..].Count(count => count == preview.Counts[row]) > sample.Count;
        int unnamed = isPadded ? preview.Counts[row] - cells.Length : 0;
        string[] names = unnamed == 0 && HasUnnamedIndex(cells, sample)
            ? ["", .. cells]
            : [.. cells, .. Enumerable.Repeat("", unnamed)];
        return new(preview.Source, new(preview.Source.Name, names), preview.Lines[row], sample) { Cells = cells };
    }

    /// <summary>A reader that stands before the data.</summary>
    public RowReader Open()
    {
        var rows = Source.Open();
        rows.MoveTo(Line);
        return rows;
    }

    /// <summary>R's write.table gives row names no cell in the header.</summary>
    private static bool HasUnnamedIndex(string[] header, List<string[]> rows) =>
        header.Length > 1 && rows.Count > 0 && rows.TrueForAll(row => row.Length == header.Length + 1) &&
        rows.DistinctBy(row => row[0]).Count() == rows.Count;
}
