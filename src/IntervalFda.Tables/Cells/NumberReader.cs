namespace IntervalFda.Tables;

/// <summary>Reads the numbers of one file, which has one decimal mark throughout.</summary>
internal sealed class NumberReader
{
    private readonly Rows rows;
    private readonly ReadJob job;
    private readonly Func<int, string> place;
    private readonly Predicate<int> holdsNumbers;
    private readonly double[] codes;
    private DecimalMark? mark;
    private int markByte = -1;
    private bool warnedOfSigns;

    /// <param name="rows">The reader whose current row is read.</param>
    /// <param name="job">The options.</param>
    /// <param name="place">Names a column of the current row.</param>
    /// <param name="holdsNumbers">The columns in which to look for the decimal mark.</param>
    public NumberReader(Rows rows, ReadJob job, Func<int, string> place, Predicate<int> holdsNumbers)
    {
        (this.rows, this.job, this.place, this.holdsNumbers) = (rows, job, place, holdsNumbers);
        codes = new double[job.Layout.Missing.Count];
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = NumberText.Parse(job.Layout.Missing[i].Replace(',', '.'), DecimalMark.Point);
        }
        // A workbook's numbers reach us with points, whatever its owner sees.
        Adopt(rows.Source.IsWorkbook ? null : job.Layout.DecimalMark);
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
    public double TryRead(int column) =>
        NumberText.TryShort(rows[column], markByte, out double value) ? value : TryReadLong(column);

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
        string text = Text.Decode(cell);
        if (NumberText.FromLedger(text) is { } negative)
        {
            // Accountants mean a minus, but climate records put an estimate in brackets.
            if (!warnedOfSigns)
            {
                job.Warnings.Add($"{place(column)}: {Text.Quote(text)} and its like were read as negative numbers.");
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
        if (hasPoint && rows.Separator == ',')
        {
            return DecimalMark.Point;
        }
        for (var ahead = new Rows(rows.Source, rows.Separator); ahead.Read();)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            for (int c = 0; c < ahead.Count && ahead.Line >= rows.Line; c++)
            {
                if (ahead[c].ContainsAny(".,"u8) && holdsNumbers(c) &&
                    NumberText.Evidence(Text.Decode(ahead[c])) is { } found)
                {
                    return found;
                }
            }
        }
        // Semicolons are the sign of a country in which 1.234 may well be a thousand and more.
        return job.Layout.DecimalMark ?? job.Training?.DecimalMark ?? (hasPoint && rows.Separator != ';'
            ? DecimalMark.Point
            : throw new IntervalFdaException($"{place(column)}: {Text.Quote(text)} is " +
                $"{Text.Number(NumberText.Parse(text, DecimalMark.Point))} with a decimal point and " +
                $"{Text.Number(NumberText.Parse(text, DecimalMark.Comma))} with a decimal comma, and no other number " +
                "settles which. Say which (--decimal point or --decimal comma)."));
    }

    private bool IsGap(ReadOnlySpan<byte> cell, double value) =>
        NumberText.IsMissing(cell) || (!double.IsNaN(value) && codes.Contains(value)) || job.IsGap(Text.Decode(cell));

    private IntervalFdaException NoNumber(int column, double value)
    {
        string text = Text.Decode(rows[column]);
        bool infinite = double.IsInfinity(value) ||
            text.TrimStart('-', '+').ToLowerInvariant() is "inf" or "infinity" or "∞";
        string problem = infinite ? "is infinite"
            : !double.IsNaN(value) ? "is beyond ±1e100"
            : !NumberText.IsNumber(text) ? "is not a number"
            : $"does not fit the decimal {Text.Word(mark ?? DecimalMark.Point)} of the other numbers (--decimal)";
        return new($"{place(column)}: {Text.Quote(text)} {problem}. Correct it, or if it marks a gap, say so " +
            $"(--missing {Text.Quote(text)}).");
    }
}
