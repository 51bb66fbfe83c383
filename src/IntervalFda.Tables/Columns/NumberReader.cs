using System.Runtime.CompilerServices;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>What a reader of numbers must know about its columns.</summary>
/// <param name="HeaderLine">The line after which the data begin.</param>
/// <param name="IsUsed">Whether a column is read as numbers.</param>
/// <param name="Sample">Gives the first values of a column, always as the same array.</param>
/// <param name="Place">Names a column of the current row.</param>
internal sealed record NumberColumns(
    int HeaderLine, Predicate<int> IsUsed, Func<int, string[]> Sample, Func<int, string> Place);

/// <summary>Reads the numbers of one file, which has one decimal mark throughout.</summary>
internal sealed class NumberReader
{
    private readonly RowReader row;
    private readonly NumberColumns columns;
    private readonly Notation notation;
    private readonly ReadLog log;
    private readonly SuffixJudge suffixes;

    /// <summary>Numbers that stand for a gap, which is NaN, or for another value.</summary>
    private readonly (double Code, double Meaning)[] codes;
    private DecimalMark? mark;
    private int markByte = -1;
    private bool warnedOfSigns;

    /// <param name="row">The reader whose current row is read.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="notation">How cells are written.</param>
    /// <param name="log">Takes the warnings.</param>
    public NumberReader(RowReader row, NumberColumns columns, Notation notation, ReadLog log)
    {
        (this.row, this.columns, this.notation, this.log, suffixes) = (row, columns, notation, log, new(log));
        List<(double Code, double Meaning)> all = [];
        foreach (string code in notation.Missing)
        {
            all.Add((NumberText.ParseOption(code), double.NaN));
        }
        foreach (var (code, value) in notation.Replace)
        {
            all.Add((NumberText.ParseOption(code), value));
        }
        codes = [.. all.FindAll(entry => !double.IsNaN(entry.Code))];
        // Numbers that a workbook holds as text may have been pasted from anywhere.
        Adopt(row.Source.Separator is null ? null : notation.GivenMark);
    }

    /// <summary>The decimal mark, if the file has shown it.</summary>
    public DecimalMark? ShownMark { get; private set; }

    /// <summary>The cell's value, or NaN for a gap.</summary>
    /// <param name="column">The cell.</param>
    /// <param name="needed">Whether a cell that is no number is an error, rather than a gap.</param>
    public double Read(int column, bool needed = true)
    {
        double value = TryRead(column);
        return Math.Abs(value) <= IntervalCurves.LargestValue ? Decoded(value) : ReadOdd(column, value, needed);
    }

    /// <summary>Reads an interval in one cell. A single number is both of its limits.</summary>
    public (double Lower, double Upper) ReadInterval(int column, bool needed)
    {
        if (row.Kind(column) == CellKind.Text && IntervalText.Of(row.Decode(column)) is { } interval)
        {
            double Limit(string text) =>
                Decoded(interval.NeedsPoint ? NumberText.Parse(text, DecimalMark.Point) : Parse(text, column));
            var (first, second) = (Limit(interval.First), Limit(interval.Second));
            bool IsRead(string text, double value) => Math.Abs(value) <= IntervalCurves.LargestValue ||
                notation.IsGap(text) || IsCode(text);
            if (!IsRead(interval.First, first) || !IsRead(interval.Second, second))
            {
                return needed ? throw Bad(column, "has a limit that is too large, or has the other decimal mark",
                    $"Correct it, or give the mark ({Opt.Decimal}).") : (double.NaN, double.NaN);
            }
            return interval.IsAroundCentre ? (first - second, first + second) : (first, second);
        }
        double value = Read(column, needed);
        return (value, value);
    }

    /// <summary>The cell as a plain number, with no regard to codes or marks; NaN if it is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TryRead(int column)
    {
        if (row.Kind(column) is not CellKind.Text and var kind)
        {
            return kind == CellKind.Number ? row.Value(column) : double.NaN;
        }
        return NumberText.TryShort(row[column], markByte, out double value) ? value : TryReadLong(column);
    }

    private bool IsCode(string text) => Array.Exists(codes, entry => entry.Code == NumberText.ParseOption(text));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Decoded(double value)
    {
        foreach (var (code, meaning) in codes)
        {
            if (value == code)
            {
                return meaning;
            }
        }
        return value;
    }

    private double TryReadLong(int column)
    {
        var cell = row[column];
        if (mark is { } known && NumberText.TryLong(cell, known, out double value))
        {
            return value;
        }
        if (NumberText.IsMissing(cell))
        {
            return double.NaN;
        }
        string text = CellText.Decode(cell);
        if (NumberText.FromLedger(text) is not { } negative)
        {
            return Parse(text, column);
        }
        if (notation.Replacement(text) is not null)
        {
            return double.NaN;
        }
        if (NumberText.IsBareInBrackets(text))
        {
            return notation.Replacement(NumberText.OneInBrackets) * Parse(text[1..^1], column) ?? double.NaN;
        }
        if (!warnedOfSigns)
        {
            log.Warn($"{columns.Place(column)}: {Phrases.Quote(text)} and its like were read as negative numbers.");
        }
        warnedOfSigns = true;
        return Parse(negative, column);
    }

    /// <summary>Reads a number, and settles the decimal mark at the first that has one.</summary>
    private double Parse(string text, int column)
    {
        if (mark is null && text.AsSpan().ContainsAny(".,\uFF0E\uFF0C") && NumberText.IsNumber(text))
        {
            var (found, isShown) = NumberText.Evidence(text) is { } evident
                ? (evident, true)
                : new MarkSearch(row.Source, columns, notation, log).Settle(text, columns.Place(column));
            Adopt(found);
            ShownMark = isShown ? found : null;
        }
        return NumberText.Parse(text, mark ?? DecimalMark.Point);
    }

    private void Adopt(DecimalMark? found) =>
        (mark, markByte) = (found, found is null ? -1 : found == DecimalMark.Point ? '.' : ',');

    /// <summary>Reads a cell that is no plain number of a usable size.</summary>
    private double ReadOdd(int column, double value, bool needed)
    {
        if (needed)
        {
            row.RefuseUnreadable(column);
        }
        if (NumberText.IsMissing(row[column]) && notation.Replace.Count == 0)
        {
            return double.NaN;
        }
        string text = row.Decode(column);
        if (notation.Replacement(text) is { } replacement)
        {
            return replacement;
        }
        if (notation.IsGap(text) || (!double.IsNaN(value) && double.IsNaN(Decoded(value))))
        {
            return double.NaN;
        }
        if (MarkedNumber.Of(text) is { } marked)
        {
            value = suffixes.Read(
                marked, Parse(marked.Number, column), columns.Sample(column), () => columns.Place(column));
        }
        if (Math.Abs(value) <= IntervalCurves.LargestValue)
        {
            return Decoded(value);
        }
        return needed ? throw NoNumber(column, text, value) : double.NaN;
    }

    private IntervalFdaException NoNumber(int column, string text, double value)
    {
        if (NumberText.IsInfinity(text) || !double.IsNaN(value))
        {
            string problem = double.IsFinite(value) ? "is beyond ±1e100" : "is infinite";
            return Bad(column, problem, $"Correct it, or if it marks a gap, say so ({Opt.Missing.Of(text).Quoted()}).");
        }
        string number = MarkedNumber.Of(text)?.Number ?? text;
        if (NumberText.IsNumber(number) && double.IsNaN(NumberText.Parse(number, mark ?? DecimalMark.Point)))
        {
            string usual = Phrases.Word(mark ?? DecimalMark.Point);
            return Bad(column, $"does not fit the decimal {usual} of the other numbers ({Opt.Decimal})",
                "Write all numbers with the same mark.");
        }
        string fault = number == text ? "is not a number" : "is not a number like the others";
        return Bad(column, fault, BadNumber.Remedy(text, [.. columns.Sample(column).Where(notation.IsValue).Distinct()]));
    }

    private IntervalFdaException Bad(int column, string problem, string remedy) =>
        new($"{columns.Place(column)}: {Phrases.Quote(row.Decode(column))} {problem}. {remedy}");
}
