using System.Text;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>The data rows of a file with a header: no titles, blank rows, units, notes or totals.</summary>
internal sealed class Table(TableTop top, Notation notation, ReadLog log)
{
    private static readonly string[] TotalWords = ["total", "totals", "grand total", "sum", "average", "mean"];

    private readonly int width = top.Header.Names.Length;
    private readonly Dictionary<int, string[]> samples = [];

    /// <summary>For each odd kind of row, how many there were, and the first.</summary>
    private readonly OrderedDictionary<RowKind, (int Count, string First)> noted = [];
    private int[] numberColumns = [], used = [];
    private QualityFlags[] flags = [];
    private int timeColumn = -1, lastUsed, dataRows, loneLine;
    private bool levelsComeFirst;
    private bool? hasDates, endsInNumbers;

    private enum RowKind
    {
        Data,

        /// <summary>Data, with words after the last column.</summary>
        Annotated,

        /// <summary>A blank row, or the header again.</summary>
        Filler,

        /// <summary>A comment, a note, units or totals.</summary>
        Remark,

        /// <summary>One cell after some data: a note if no more data follow, and otherwise a broken row.</summary>
        Lone,

        /// <summary>A time of day among dates, as exchanges write for a day that has not closed.</summary>
        Undated,

        /// <summary>A row without a time above the first that has one, such as a device's settings.</summary>
        Setting,

        /// <summary>Data, with a value that failed its archive's checks.</summary>
        Flagged,
    }

    public Header Header => top.Header;

    /// <summary>The current row.</summary>
    public RowReader Row { get; } = top.Open();

    /// <summary>The first rows below the header.</summary>
    public List<string[]> Sample => top.Sample;

    public TableTop Top => top;

    public string Name => top.Source.Name;

    public Notation Notation => notation;

    public ReadLog Log => log;

    /// <summary>Whether a row's first cell says that the row sums up the others.</summary>
    public static bool NamesTotal(ReadOnlySpan<byte> cell)
    {
        var label = cell.TrimEnd((byte)':');
        foreach (string word in TotalWords)
        {
            if (label.Length == word.Length && Ascii.EqualsIgnoreCase(label, word))
            {
                return true;
            }
        }
        return false;
    }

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
        (used, levelsComeFirst) = ([.. used, .. labels], labels.Contains(0));
        (numberColumns, timeColumn, lastUsed) = (numbers, times.Length > 0 ? times[0] : -1, used.Max());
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
        while (Row.Read())
        {
            if ((Row.Line & 0xFFF) == 0)
            {
                log.StopIfCancelled();
            }
            var kind = Classify();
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

    private RowKind Classify()
    {
        bool isUsual = Row.Count == width && numberColumns.Length > 0 && Row.IsNumeric(numberColumns[0]);
        var kind = isUsual ? RowKind.Data : ClassifyOdd();
        if (kind != RowKind.Data)
        {
            return kind;
        }
        return IsTotal() ? RowKind.Remark : IsUndated() ? RowKind.Undated
            : dataRows == 0 && IsSetting() ? RowKind.Setting : RowKind.Data;
    }

    /// <summary>Looks at a row that has an odd length or lacks its first number.</summary>
    private RowKind ClassifyOdd()
    {
        int filled = Row.Filled();
        if (filled == 0 || RepeatsHeader())
        {
            return RowKind.Filler;
        }
        bool isAllLabels = numberColumns.Length == 0 && timeColumn < 0 && Row.Count == width;
        if (width > 1 && !isAllLabels && !HasNumbers())
        {
            bool isComment = Row[0] is [(byte)'#', ..] && (Row.Count != width || filled == 1);
            if (isComment || IsUnits())
            {
                return RowKind.Remark;
            }
            // Where spaces part the cells, they part a note's words too.
            bool isSentence = top.Source.Separator == ' ' && filled < width && !Row.Texts().Any(TimeText.IsTime);
            if ((filled == 1 && IsNote()) || (filled > 1 && isSentence && Row.Count <= lastUsed))
            {
                return Row.Count == 1 && dataRows > 0 ? RowKind.Lone : RowKind.Remark;
            }
        }
        if (filled > width && EndsInRemark())
        {
            return RowKind.Annotated;
        }
        return filled <= width && Row.Count > lastUsed ? RowKind.Data : throw WrongLength(filled);
    }

    /// <summary>
    /// Whether words such as "Provisional" follow a last column of numbers. A stray separator would have pushed a
    /// number out instead.
    /// </summary>
    private bool EndsInRemark()
    {
        bool IsValue(string cell) => notation.IsGap(cell) || LevelText.LooksLikeNumber(cell);
        string[] last = SampleOf(width - 1);
        string remark = Row.Decode(width);
        return remark.Count(char.IsLetter) >= 3 && !IsValue(remark) && notation.Replacement(remark) is null &&
            IsValue(Row.Decode(width - 1)) && (endsInNumbers ??= last.Count(IsValue) >= 0.9 * last.Length - 1);
    }

    /// <summary>Files that were joined end to end have a header each.</summary>
    private bool RepeatsHeader() => top.Cells.Length > 0 && Row.Count >= top.Cells.Length && !Row.IsNumeric(0) &&
        Row.Decode(top.Cells.Length - 1) == top.Cells[^1] && Row.Texts().SequenceEqual(top.Cells);

    private bool HasNumbers() => (timeColumn >= 0 && Row.IsNumeric(timeColumn)) ||
        Array.Exists(numberColumns, Row.IsNumeric) || Array.Exists(numberColumns, HoldsValue);

    /// <summary>Whether a cell that begins oddly has a value: $5, [1, 2], &lt;30 or a replaced T.</summary>
    private bool HoldsValue(int column)
    {
        if (NumberText.IsMissing(Row[column]))
        {
            return false;
        }
        string cell = Row.Decode(column);
        return NumberText.IsNumber(MarkedNumber.Of(cell)?.Number ?? cell.TrimStart('<', '>')) ||
            IntervalText.Of(cell) is not null || notation.Replacement(cell) is not null;
    }

    private bool IsUnits()
    {
        bool IsUnit(string cell) => cell == "-" || !notation.IsGap(cell);
        return dataRows == 0 &&
            numberColumns.Select(Row.Decode).Any(IsUnit) && !Enumerable.Range(0, Row.Count).Any(Row.IsNumeric);
    }

    /// <summary>Whether a row's only cell is a note, rather than a time at which nothing was observed.</summary>
    private bool IsNote()
    {
        bool isTime = timeColumn == 0 && dataRows > 0 && TimeText.IsTime(Row.Decode(0));
        return !Row.IsNumeric(0) && !isTime;
    }

    private bool IsTotal()
    {
        bool hasTime = timeColumn > 0 ? !Row.IsEmpty(timeColumn) : timeColumn == 0 && Row.IsNumeric(0);
        return !hasTime && Row.Kind(0) == CellKind.Text && NamesTotal(Row[0]) && !IsLevel();
    }

    /// <summary>Whether the row begins with one of a factor's levels, such as "average" among good and poor.</summary>
    private bool IsLevel() => levelsComeFirst && SampleOf(0).AsSpan().Count(Row.Decode(0)) > 1;

    private bool IsSetting() => timeColumn >= 0 && Row.IsEmpty(timeColumn) &&
        SampleOf(timeColumn).Count(cell => cell != "") is var times && times >= 3 && 2 * times > Sample.Count;

    private bool IsUndated() => timeColumn >= 0 && Row.Kind(timeColumn) != CellKind.Moment &&
        Row[timeColumn] is [_, (byte)':', ..] or [_, _, (byte)':', ..] &&
        (hasDates ??= HasDates(timeColumn)) && TimeText.IsClock(Row.Decode(timeColumn));

    /// <summary>Whether the column has dates, and so few times of day that those cannot be meant to be read.</summary>
    private bool HasDates(int column)
    {
        int dates = SampleOf(column).Count(DateText.IsDate), clocks = SampleOf(column).Count(TimeText.IsClock);
        return dates >= 3 && clocks <= Math.Max(1, dates / 20);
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
        $"{width}. Check the row's separators, or remove it.");

    private IntervalFdaException WrongLength(int filled)
    {
        int cells = filled > width ? filled : Row.Count;
        string remedy = filled > width
            ? "Put quotes around cells that hold the separator, such as numbers with a decimal comma, with no space " +
                "before the quote. If a column lacks its name, add it."
            : "Check whether the file was cut short, and leave a cell empty for a missing value.";
        string verb = cells == 1 ? "is" : "are";
        return Row.Error($"there {verb} {Phrases.Count(cells, "cell")} where the header has {width}. {remedy}");
    }
}
