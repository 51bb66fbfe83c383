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

    /// <summary>Whether the last of several rows of names is only for the first columns.</summary>
    public bool HasIndexRow { get; init; }

    /// <summary>From this column on, cells may have been shifted by a decimal comma.</summary>
    public int? FirstDoubtful { get; init; }

    /// <summary>The table whose header is this row of the preview.</summary>
    public static TableTop Below(Preview preview, int row)
    {
        string[] cells = preview.Cells[row];
        var sample = preview.Cells[(row + 1)..];
        // A spreadsheet pads every row alike, and the columns that have no name may hold notes.
        bool isPadded = 2 * preview.Counts[(row + 1)..].Count(count => count == preview.Counts[row]) > sample.Count;
        int unnamed = isPadded ? preview.Counts[row] - cells.Length : 0;
        Header Named(string[] names) => new(preview.Source.Name, WithoutRsdaMarks(names))
        {
            TakesNumbers = !Array.Exists(names, name => Header.Position(name) >= 0),
        };
        var header = Named([.. cells, .. Enumerable.Repeat("", unnamed)]);
        var top = new TableTop(preview.Source, header, preview.Lines[row], sample) { Cells = cells };
        bool isShort = unnamed == 0 && cells.Length > 1 && sample.Exists(data => data.Length == cells.Length + 1) &&
            preview.Counts[(row + 1)..].Count(count => count > cells.Length) > 0.9 * sample.Count;
        return isShort ? ShortHeader.Completed(top, Named) : top;
    }

    /// <summary>A reader that stands before the data.</summary>
    public RowReader Open()
    {
        var rows = Source.Open();
        rows.MoveTo(Line);
        return rows;
    }

    /// <summary>R's package RSDA puts a column of $I before two limits, and one of $C before a number.</summary>
    private static string[] WithoutRsdaMarks(string[] names)
    {
        // A data frame's names turn $I into X.I, and number its repeats.
        static bool IsMark(string name) => name.Split('.') is ["$I", ..] or ["X", "I", ..];
        string[] renamed = [.. names];
        for (int c = 0; c + 2 < names.Length; c++)
        {
            if (IsMark(names[c]) && names[c + 2].StartsWith(names[c + 1], StringComparison.Ordinal))
            {
                (renamed[c], renamed[c + 1], renamed[c + 2]) = ("", $"{names[c + 1]}_min", $"{names[c + 1]}_max");
            }
        }
        return Array.ConvertAll(renamed, name => name is "$C" ? "" : name);
    }
}
