using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>A table with its columns for rows. Titles, blank rows and totals are left behind.</summary>
internal sealed class Transposed : MemorySource
{
    private readonly Source original;

    /// <summary>The line that each column was.</summary>
    private readonly List<int> lines;

    private Transposed(Source original, List<int> lines)
        : base($"{original.Name} (transposed)", lines.Count) =>
        (this.original, this.lines, Format) = (original, lines, original.Format);

    public override char? Separator => original.Separator;

    public static Source Of(Preview preview, ReadLog log)
    {
        var (rows, lines) = Read(preview, log);
        var transposed = new Transposed(preview.Source, lines);
        int width = rows.Max(row => row.Length);
        // R's write.table gives the names of the rows no cell in the header.
        if (rows.Count > 1 && rows[0].Length == width - 1 && rows[1].Length == width)
        {
            rows[0] = [default, .. rows[0]];
        }
        if (rows.FindIndex(row => row.Length < preview.Width) is >= 0 and int cut && rows[cut].Length < width)
        {
            throw new IntervalFdaException(
                $"{preview.Source.Name}, {Mention.Row(lines[cut])}: there are {rows[cut].Length} " +
                $"cells where other rows have {preview.Width}. Give every row the same columns, with NA for a gap.");
        }
        for (int c = 0; c < width; c++)
        {
            log.StopIfCancelled();
            transposed.Add([.. rows.Select(row => c < row.Length ? row[c] : default)]);
        }
        return transposed;
    }

    public override string Place(int line, int column) =>
        original.Place(lines[Math.Min(column, lines.Count) - 1], line);

    private static (List<Cell[]> Rows, List<int> Lines) Read(Preview preview, ReadLog log)
    {
        var (rows, lines) = (new List<Cell[]>(), new List<int>());
        var row = preview.Source.Open();
        int first = preview.Cells.FindIndex(cells =>
            !cells[0].StartsWith('#') && (preview.IsFull(cells) || cells.Any(NumberText.IsNumber)));
        // Where position alone gives the time, a row of empty cells must keep its place.
        bool hasRowNames = preview.Cells[Math.Max(0, first)][0] == "" || !NumberText.IsNumber(preview.Cells[^1][0]);
        for (row.MoveTo(preview.Lines[Math.Max(0, first)] - 1); row.Read();)
        {
            log.StopIfCancelled();
            if (rows.Count > 0 && row.Filled() == 0 && (row.Count < preview.Width || hasRowNames))
            {
                continue;
            }
            bool isNote = row.Count == 1 && preview.Width > 1 && !row.IsNumeric(0);
            if (rows.Count > 0 && (isNote || RowClassifier.NamesTotal(row[0])))
            {
                log.Warn($"{row.Source.Name}: skipped a note or totals in {Mention.Row(row.Line)}, {row.Quoted()}.");
                continue;
            }
            rows.Add(Array.ConvertAll(Arrays.Indices(row.Count), row.Copy));
            lines.Add(row.Line);
            if (rows.Count == 2)
            {
                // A cell is held twice, with its text.
                Capacity.Require(11.0 * 2 * row.Count * row.Source.Length / row.Consumed,
                    $"Transposing {row.Source.Name}", "Save it with a row for each curve.");
            }
        }
        return (rows, lines);
    }
}
