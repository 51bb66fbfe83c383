using System.Text;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

internal enum RowKind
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

/// <summary>Tells a table's rows of data from its other rows, by the columns that will be read.</summary>
internal sealed class RowClassifier(
    Table table, int[] numberColumns, int timeColumn, int lastUsed, bool levelsComeFirst)
{
    private static readonly string[] TotalWords = ["total", "totals", "grand total", "sum", "average", "mean"];

    private readonly TableTop top = table.Top;
    private readonly Notation notation = table.Notation;
    private readonly int width = table.Header.Names.Length;
    private bool? hasDates, endsInNumbers;

    private RowReader Row { get; } = table.Row;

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

    public RowKind Classify(bool isAboveData)
    {
        bool isUsual = Row.Count == width && numberColumns.Length > 0 && Row.IsNumeric(numberColumns[0]);
        var kind = isUsual ? RowKind.Data : ClassifyOdd(isAboveData);
        if (kind != RowKind.Data)
        {
            return kind;
        }
        return IsTotal() ? RowKind.Remark : IsUndated() ? RowKind.Undated
            : isAboveData && IsSetting() ? RowKind.Setting : RowKind.Data;
    }

    /// <summary>Looks at a row that has an odd length or lacks its first number.</summary>
    private RowKind ClassifyOdd(bool isAboveData)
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
            if (isComment || (isAboveData && IsUnits()))
            {
                return RowKind.Remark;
            }
            // Where spaces part the cells, they part a note's words too.
            bool isSentence = top.Source.Separator == ' ' && filled < width && !Row.Texts().Any(TimeText.IsTime);
            if ((filled == 1 && IsNote(isAboveData)) || (filled > 1 && isSentence && Row.Count <= lastUsed))
            {
                return Row.Count == 1 && !isAboveData ? RowKind.Lone : RowKind.Remark;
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
        string[] last = table.SampleOf(width - 1);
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
        return numberColumns.Select(Row.Decode).Any(IsUnit) &&
            !Enumerable.Range(0, Row.Count).Any(Row.IsNumeric);
    }

    /// <summary>Whether a row's only cell is a note, rather than a time at which nothing was observed.</summary>
    private bool IsNote(bool isAboveData)
    {
        bool isTime = timeColumn == 0 && !isAboveData && TimeText.IsTime(Row.Decode(0));
        return !Row.IsNumeric(0) && !isTime;
    }

    private bool IsTotal()
    {
        bool hasTime = timeColumn > 0 ? !Row.IsEmpty(timeColumn) : timeColumn == 0 && Row.IsNumeric(0);
        return !hasTime && Row.Kind(0) == CellKind.Text && NamesTotal(Row[0]) && !IsLevel();
    }

    /// <summary>Whether the row begins with one of a factor's levels, such as "average" among good and poor.</summary>
    private bool IsLevel() => levelsComeFirst && table.SampleOf(0).AsSpan().Count(Row.Decode(0)) > 1;

    private bool IsSetting() => timeColumn >= 0 && Row.IsEmpty(timeColumn) &&
        table.SampleOf(timeColumn).Count(cell => cell != "") is var times &&
        times >= 3 && 2 * times > top.Sample.Count;

    private bool IsUndated() => timeColumn >= 0 && Row.Kind(timeColumn) != CellKind.Moment &&
        Row[timeColumn] is [_, (byte)':', ..] or [_, _, (byte)':', ..] &&
        (hasDates ??= HasDates(timeColumn)) && TimeText.IsClock(Row.Decode(timeColumn));

    /// <summary>Whether the column has dates, and so few times of day that those cannot be meant to be read.</summary>
    private bool HasDates(int column)
    {
        string[] cells = table.SampleOf(column);
        int dates = cells.Count(DateText.IsDate), clocks = cells.Count(TimeText.IsClock);
        return dates >= 3 && clocks <= Math.Max(1, dates / 20);
    }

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
