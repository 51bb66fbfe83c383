namespace IntervalFda.Tables.Cleaning;

/// <summary>
/// Watches a variable's values go by for a code such as −9999, which must never be fitted as a number.
/// </summary>
/// <param name="known">The least and the greatest value of the training data, if these are other data.</param>
internal sealed class CodeWatch((double Least, double Most)? known = null)
{
    /// <summary>From here on lie the fill values of binary formats, such as NetCDF's 9.96921e36.</summary>
    private const double Fill = 1e19;
    private const int MostSuspects = 100;

    private readonly List<Suspect> suspects = [];
    private double least = known?.Least ?? double.PositiveInfinity, most = known?.Most ?? double.NegativeInfinity;

    /// <summary>The range of the values that are no codes; null if there are none.</summary>
    public (double Least, double Most)? Range => least > most ? null : (least, most);

    /// <summary>What archives write for a gap, with either sign.</summary>
    private static ReadOnlySpan<double> Codes =>
    [
        99, 99.9, 99.99, 99.999, 777, 888, 997, 998, 999, 999.25, 999.9, 999.99, 999.999, 6666, 6999, 7777, 8888, 9990,
        9996, 9997, 9998, 9999, 9999.9, 9999.99, 9999.999, 32766, 32767, 32768, 65535, 77777, 88888, 99999, 99999.9,
        99999.99, 888888, 999999, 999999.9, 9999999, 99999999, 999999999, 2147483647, 2147483648,
    ];

    public void See(double value, int row, int column)
    {
        if (value < least || value > most)
        {
            SeeExtreme(value, row, column);
        }
    }

    /// <summary>Refuses the first code that lies far from all ordinary values.</summary>
    /// <param name="place">Names a row and a column as they were seen.</param>
    public void Check(Func<int, int, string> place)
    {
        if (suspects.Find(suspect => IsFar(suspect.Value)) is { } code)
        {
            string text = Phrases.Number(code.Value);
            string others =
                least > most ? "" : $", far from the other values, {Phrases.Number(least)} to {Phrases.Number(most)}";
            throw new IntervalFdaException(DiagnosticCode.GapCode.Tag() +
                $"{place(code.Row, code.Column)}: {text} looks like a code for a missing " +
                $"value{others}. If it is one, say so ({Opt.Missing.Of(text)}). " +
                $"If it is real, give {Opt.Missing:none}.");
        }
    }

    private void SeeExtreme(double value, int row, int column)
    {
        if (Math.Abs(value) < Fill && !Codes.Contains(Math.Abs(value)))
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
            return;
        }
        foreach (var suspect in suspects)
        {
            if (suspect.Value == value)
            {
                return;
            }
        }
        if (suspects.Count < MostSuspects)
        {
            suspects.Add(new(value, row, column));
        }
    }

    private bool IsFar(double code)
    {
        if (least > most)
        {
            return code is <= -999 and > -Fill;
        }
        if (code <= -999 && least >= 0)
        {
            return true;
        }
        // A 99 or an 888 is often a real value, and a −99 hardly ever.
        double spreads = Math.Abs(code) >= Fill ? 1000 : code < 0 ? 0.4 : code < 999 ? 3 : 1.5;
        double spread = Math.Max(most - least, Math.Max(-least, most) / 2);
        return Math.Max(least - code, code - most) > spreads * spread;
    }

    private sealed record Suspect(double Value, int Row, int Column);
}
