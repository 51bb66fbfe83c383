using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>The data rows of a file with a header: no titles, blank rows, units, notes or totals.</summary>
internal sealed class Table(TableTop top, Notation notation, ReadLog log)
{
    private readonly Dictionary<int, string[]> samples = [];

    /// <summary>For each odd kind of row, how many there were, and the first.</summary>
    private readonly OrderedDictionary<RowKind, (int Count, string First)> noted = [];
    private int[] used = [];
    private QualityFlags[] flags = [];
    private int dataRows, loneLine;
    private RowClassifier? classifier;

    public Header Header => top.Header;

    /// <summary>The current row.</summary>
    public RowReader Row { get; } = top.Open();

    /// <summary>The first rows below the header.</summary>
    public List<string[]> Sample => top.Sample;

    public TableTop Top => top;

    public string Name => top.Source.Name;

    public Notation Notation => notation;

    public ReadLog Log => log;

    /// <summary>Says which columns will be read, by which data are told from other rows.</summary>
    public void Use(int[] ids, int[] times, int[] numbers, int[] labels)
    {
        used = [.. ids, .. times, .. numbers];
        foreach (int column in ids)
        {
            string name = Header.Names[column];
            InvalidOptionException.ThrowIf(used.AsSpan().Count(column) > 1,
                $"The column '{name}' is the id ({Opt.Id}) and also something else. Give it one role,",
                $"or make a factor of it ({Opt.Factor.Of(name)}).");
        }
        used = [.. used, .. labels];
        int lastUsed = used.Max();
        classifier = new(this, numbers, times.Length > 0 ? times[0] : -1, lastUsed, labels.Contains(0));
        flags = [.. QualityFlags.Of(top).Where(flag => numbers.Contains(flag.Values))];
        if (lastUsed >= top.FirstDoubtful)
        {
            throw new IntervalFdaException($"{Name}: the rows have one cell more than the header, so " +
                $"{Phrases.Quote(Header.Names[top.FirstDoubtful.Value])} may have a decimal comma. If so, put quotes " +
                "around its numbers. If not, name the last column.");
        }
    }

    /// <summary>Goes to the next row of data.</summary>
    public bool Read()
    {
        classifier ??= new(this, numberColumns: [], timeColumn: -1, lastUsed: 0, levelsComeFirst: false);
        while (Row.Read())
        {
            if ((Row.Line & 0xFFF) == 0)
            {
                log.StopIfCancelled();
            }
            var kind = classifier.Classify(isAboveData: dataRows == 0);
            if (kind != RowKind.Data)
            {
                Note(kind);
            }
            if (kind is RowKind.Data or RowKind.Annotated)
            {
                dataRows++;
                ClearFlagged();
                return loneLine == 0 ? true : throw BrokenRow();
            }
        }
        Finish();
        return false;
    }

    public void Rewind()
    {
        Row.MoveTo(top.Line);
        (dataRows, loneLine) = (0, 0);
        noted.Clear();
    }

    /// <summary>A reader of the current row's numbers.</summary>
    /// <param name="columns">Those that will be read.</param>
    /// <param name="sample">Gives the first values of a column, if they are not simply its first cells.</param>
    public NumberReader Numbers(int[] columns, Func<int, string[]>? sample = null) =>
        new(Row, new(top.Line, columns.Contains, sample ?? SampleOf, Place), notation, log);

    /// <summary>A second reader of the rows below the header.</summary>
    public RowReader FromTop() => top.Open();

    /// <summary>A column's cells in the first rows.</summary>
    public string[] SampleOf(int column)
    {
        if (!samples.TryGetValue(column, out string[]? cells))
        {
            samples[column] = cells = [.. Sample.Select(row => row.ElementAtOrDefault(column) ?? "")];
        }
        return cells;
    }

    /// <summary>A column's first cells that are no gaps or replaced marks, from further down if need be.</summary>
    public string[] ValuesOf(int column)
    {
        List<string> values = [.. SampleOf(column).Where(notation.IsValue)];
        if (values.Count > 0)
        {
            return [.. values];
        }
        for (var ahead = FromTop(); values.Count < Preview.MostRows && ahead.Read();)
        {
            log.StopIfCancelled();
            if (!NumberText.IsMissing(ahead[column]) && notation.IsValue(ahead.Decode(column)))
            {
                values.Add(ahead.Decode(column));
            }
        }
        return [.. values];
    }

    /// <summary>The named columns, among those that are not read, in which two rows differ.</summary>
    public string[] OtherDifferences(int line, int otherLine)
    {
        RowReader one = top.Source.Open(), other = top.Source.Open();
        one.MoveTo(line);
        other.MoveTo(otherLine);
        return [.. Header.Names.Where((name, c) => name != "" && !used.Contains(c) && !one[c].SequenceEqual(other[c]))];
    }

    public string Place(int column) => Place(Row.Line, column);

    public string Place(int line, int column) => $"{Name}, {Mention.Row(line)}, {Mention.Column(Header.Names[column])}";

    private void ClearFlagged()
    {
        foreach (var flag in flags)
        {
            if (flag.IsSet(Row))
            {
                Note(RowKind.Flagged);
                Row.Clear(flag.Values);
            }
        }
    }

    private void Note(RowKind kind)
    {
        if (kind == RowKind.Lone)
        {
            (loneLine, kind) = (loneLine == 0 ? Row.Line : loneLine, RowKind.Remark);
        }
        if (kind != RowKind.Filler)
        {
            noted[kind] = noted.TryGetValue(kind, out var known)
                ? known with { Count = known.Count + 1 }
                : (1, $"{Mention.Row(Row.Line)}, {Row.Quoted()}");
        }
    }

    private void Finish()
    {
        if (dataRows == 0)
        {
            throw new IntervalFdaException($"{Name} has a header but no rows of data. Check the export that made it.");
        }
        foreach (var (kind, (count, first)) in noted)
        {
            string rows = Phrases.Count(count, "row");
            string deed = kind switch
            {
                RowKind.Annotated => $"passed over words after the last column of {rows}",
                RowKind.Undated => $"skipped {rows} with a time of day for a date",
                RowKind.Setting => $"skipped {rows} without a time above the data",
                RowKind.Flagged => $"{Phrases.Count(count, "value")} with a quality flag failed the archive's " +
                    "checks, and became gaps",
                _ => $"skipped {rows} of notes, units or totals",
            };
            log.Warn($"{Name}: {deed}, first {first}.");
        }
    }

    private IntervalFdaException BrokenRow() => new(
        $"{Name}, {Mention.Row(loneLine)}: there is 1 cell where the header has " +
        $"{Header.Names.Length}. Check the row's separators, or remove it.");
}
