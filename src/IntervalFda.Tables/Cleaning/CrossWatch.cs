namespace IntervalFda.Tables.Cleaning;

/// <summary>Mends a variable's limits as they go by, and reports those that were in the wrong order.</summary>
/// <param name="name">The variable.</param>
/// <param name="asked">What becomes of crossed limits, if the user said.</param>
/// <param name="place">Names the lower limit of a row as it was seen.</param>
internal sealed class CrossWatch(string name, CrossedLimits? asked, Func<int, string> place)
{
    private readonly CrossedLimits rule = asked ?? CrossedLimits.Swap;
    private int crossed, ordered;
    private string? first;

    /// <summary>Leaves a valid interval, or NaN in the lower limit.</summary>
    public void Mend(ref double low, ref double high, int row)
    {
        if (low < high)
        {
            ordered++;
        }
        else if (low > high)
        {
            crossed++;
            first ??= Describe(low, high, row);
            (low, high) = rule == CrossedLimits.Missing ? (double.NaN, double.NaN) : (high, low);
        }
        else if (double.IsNaN(high))
        {
            low = double.NaN;
        }
    }

    public void Report(ReadLog log)
    {
        if (crossed == 0)
        {
            return;
        }
        string finding = $"'{name}' has {Phrases.Count(crossed, "lower limit")} above the upper one";
        if (crossed > ordered)
        {
            throw new IntervalFdaException(DiagnosticCode.CrossedLimits.Tag() +
                $"{finding}, of {crossed + ordered}, so its limits are reversed. The " +
                $"first is in {first}. Name the lower one first ({name}=LOWER,UPPER).");
        }
        if (rule == CrossedLimits.Error)
        {
            throw new IntervalFdaException(DiagnosticCode.CrossedLimits.Tag() +
                $"{finding}. The first is in {first}. Correct them, or allow them " +
                $"({Opt.Crossed:swap} or {Opt.Crossed:missing}).");
        }
        string fate = rule == CrossedLimits.Swap ? "swapped" : "taken as gaps";
        log.Warn(DiagnosticCode.CrossedLimits.Tag() +
            $"{finding}, {fate} ({Opt.Crossed}). The first is in {first}.");
    }

    private string Describe(double low, double high, int row) =>
        $"{place(row)}: {Phrases.Number(low)} is above {Phrases.Number(high)}";
}
