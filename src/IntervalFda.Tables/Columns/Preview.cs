using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>The first rows of a file, blank ones apart, in one of the ways to split it.</summary>
internal sealed class Preview
{
    public const int MostRows = 400;

    private const int FewestRows = 8, MostBytes = 1 << 18;

    private Preview(Source source)
    {
        Source = source;
        var rows = source.Open();
        var widths = new Dictionary<int, int>();
        int split = 0;
        try
        {
            while (Cells.Count < MostRows && (rows.Consumed < MostBytes || Cells.Count < FewestRows) && rows.Read())
            {
                if (rows.Texts() is { Length: > 0 } cells)
                {
                    Cells.Add(cells);
                    Lines.Add(rows.Line);
                    Counts.Add(rows.Count);
                    split += rows.Count > 1 ? 1 : 0;
                    widths[cells.Length] = widths.GetValueOrDefault(cells.Length) + 1;
                    Width = widths[cells.Length] >= widths.GetValueOrDefault(Width) ? cells.Length : Width;
                }
            }
        }
        catch (IntervalFdaException error)
        {
            // The fault may be this separator's. If it is the file's, reading the rows finds it again.
            Failure = error;
        }
        SplitsMostRows = split > 0 && 2 * split >= Cells.Count;
    }

    public Source Source { get; }

    public List<string[]> Cells { get; } = [];

    public List<int> Lines { get; } = [];

    /// <summary>Each row's number of cells, with the empty ones at its end.</summary>
    public List<int> Counts { get; } = [];

    /// <summary>The commonest number of cells in a row.</summary>
    public int Width { get; }

    public bool SplitsMostRows { get; }

    public DataRun Run => field ??= new(this);

    private IntervalFdaException? Failure { get; }

    public static IEnumerable<Preview> Candidates(Source source) =>
        source.Splittings().Select(splitting => new Preview(splitting));

    /// <summary>The likeliest separator when there are no column names to look for.</summary>
    public static Preview ByShape(Source source)
    {
        var preview = Candidates(source).FirstOrDefault(candidate => candidate.SplitsMostRows) ?? new(source);
        if (preview.Cells.Count == 0)
        {
            throw preview.Failure ??
                new IntervalFdaException($"{source.Name} is empty. Check the export that made it.");
        }
        return preview;
    }

    /// <summary>The separator of a matrix. One column with decimal commas looks like two of whole numbers.</summary>
    public static Preview OfMatrix(Source source, DecimalMark? mark)
    {
        var preview = ByShape(source);
        var rows = preview.Cells[0] is [_] ? preview.Cells[1..] : preview.Cells;
        if (preview is not { Source: CsvSource { Separator: ',' } text, Width: <= 2 } || mark == DecimalMark.Point)
        {
            return preview;
        }
        var pairs = rows.FindAll(row => row.Length > 1);
        bool mayBeNumbers = pairs.Exists(row => row.Length == 2) &&
            pairs.TrueForAll(row => NumberText.IsNumber(string.Join(',', row)));
        if (!mayBeNumbers)
        {
            return preview;
        }
        return mark == DecimalMark.Comma ? new(text.SplitBy(';')) : throw new IntervalFdaException(
            $"{source.Name}: {Phrases.Quote(string.Join(',', pairs[0]))} may be two cells, or one number with a " +
            $"decimal comma. Say which ({Opt.Decimal:point} or {Opt.Decimal:comma}).");
    }

    /// <summary>The first row that is about as wide as most, which titles and notes are not.</summary>
    public int FirstFullRow() =>
        Cells.FindIndex(row => IsFull(row) && !(row[0].StartsWith('#') && row.Length != Width));

    public bool IsFull(string[] row) => row.Length >= Math.Max(Width - 1, Math.Min(Width, 2));
}
