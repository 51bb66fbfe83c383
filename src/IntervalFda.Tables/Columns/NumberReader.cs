using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Reads the numbers of one file, which has one decimal mark throughout.</summary>
internal sealed class NumberReader
{
    private readonly RowReader rows;
    private readonly Notation notation;
    private readonly ReadLog log;
    private readonly Func<int, string> place;
    private readonly Predicate<int> holdsNumbers;
    private readonly double[] codes;
    private DecimalMark? mark;
    private int markByte = -1;
    private bool warnedOfSigns;

    /// <param name="rows">The reader whose current row is read.</param>
    /// <param name="notation">How cells are written.</param>
    /// <param name="log">Takes the warnings.</param>
    /// <param name="place">Names a column of the current row.</param>
    /// <param name="holdsNumbers">The columns in which to look for the decimal mark.</param>
    public NumberReader(
        RowReader rows, Notation notation, ReadLog log, Func<int, string> place, Predicate<int> holdsNumbers)
    {
        (this.rows, this.notation, this.log) = (rows, notation, log);
        (this.place, this.holdsNumbers) = (place, holdsNumbers);
        codes = new double[notation.Missing.Count];
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = NumberText.Parse(notation.Missing[i].Replace(',', '.'), DecimalMark.Point);
        }
        // Numbers that a workbook holds as text may have been pasted from anywhere.
        Adopt(rows.Source.Separator is null ? null : notation.GivenMark);
    }

    /// <summary>The cell's value, or NaN for a gap.</summary>
    /// <param name="column">The cell.</param>
    /// <param name="needed">Whether a cell that is no number is an error, rather than a gap.</param>
    public double Read(int column, bool needed = true)
    {
        double value = TryRead(column);
        if (!(Math.Abs(value) <= IntervalCurves.LargestValue))
        {
            return !needed || IsGap(rows[column], value) ? double.NaN : throw NoNumber(column, value);
        }
        foreach (double code in codes)
        {
            value = value == code ? double.NaN : value;
        }
        return value;
    }

    /// <summary>The cell as a number, with no regard to codes for gaps; NaN if it is none.</summary>
    public double TryRead(int column)
    {
        if (rows.Kind(column) is not CellKind.Text and var kind)
        {
            return kind == CellKind.Number ? rows.Value(column) : double.NaN;
        }
        return NumberText.TryShort(rows[column], markByte, out double value) ? value : TryReadLong(column);
    }

    private double TryReadLong(int column)
    {
        var cell = rows[column];
        if (mark is { } known && NumberText.TryLong(cell, known, out double value))
        {
            return value;
        }
        if (NumberText.IsMissing(cell))
        {
            return double.NaN;
        }
        string text = CellText.Decode(cell);
        if (NumberText.FromLedger(text) is { } negative)
        {
            // Accountants mean a minus, but climate records put an estimate in brackets.
            if (!warnedOfSigns)
            {
                log.Warn($"{place(column)}: {Wording.Quote(text)} and its like were read as negative numbers.");
            }
            (text, warnedOfSigns) = (negative, true);
        }
        if (mark is null && text.AsSpan().ContainsAny(".,\uFF0E\uFF0C") && NumberText.IsNumber(text))
        {
            Adopt(NumberText.Evidence(text) ?? Settle(text, column));
        }
        return NumberText.Parse(text, mark ?? DecimalMark.Point);
    }

    private void Adopt(DecimalMark? found) =>
        (mark, markByte) = (found, found is null ? -1 : found == DecimalMark.Point ? '.' : ',');

    /// <summary>Decides what 1,234 or 1.234 means from the rest of the file.</summary>
    private DecimalMark Settle(string text, int column)
    {
        bool hasPoint = !text.Contains(',');
        if (hasPoint && rows.Source.Separator is ',' or null)
        {
            return DecimalMark.Point;
        }
        for (var ahead = rows.Source.Open(); ahead.Read();)
        {
            log.StopIfCancelled();
            for (int c = 0; c < ahead.Count && ahead.Line >= rows.Line; c++)
            {
                if (ahead[c].ContainsAny(".,"u8) && holdsNumbers(c) &&
                    NumberText.Evidence(CellText.Decode(ahead[c])) is { } found)
                {
                    return found;
                }
            }
        }
        // Semicolons are the sign of a country in which 1.234 may well be a thousand and more.
        return notation.GivenMark ?? notation.Trained?.DecimalMark ?? (hasPoint && rows.Source.Separator != ';'
            ? DecimalMark.Point
            : throw new IntervalFdaException($"{place(column)}: {Wording.Quote(text)} is " +
                $"{Wording.Number(NumberText.Parse(text, DecimalMark.Point))} with a decimal point and " +
                $"{Wording.Number(NumberText.Parse(text, DecimalMark.Comma))} with a decimal comma, and no other " +
                "number settles which. Say which (--decimal point or --decimal comma)."));
    }

    private bool IsGap(ReadOnlySpan<byte> cell, double value) =>
        NumberText.IsMissing(cell) || (!double.IsNaN(value) && codes.Contains(value)) ||
        notation.IsGap(CellText.Decode(cell));

    private IntervalFdaException NoNumber(int column, double value)
    {
        string text = CellText.Decode(rows[column]);
        bool infinite = double.IsInfinity(value) || NumberText.IsInfinity(text);
        string problem = infinite ? "is infinite"
            : !double.IsNaN(value) ? "is beyond ±1e100"
            : !NumberText.IsNumber(text) ? "is not a number"
            : $"does not fit the decimal {Wording.Word(mark ?? DecimalMark.Point)} of the other numbers (--decimal)";
        return new($"{place(column)}: {Wording.Quote(text)} {problem}. Correct it, or if it marks a gap, say so " +
            $"(--missing {Wording.Quote(text)}).");
    }
}
