namespace IntervalFda.Tables;

/// <summary>Mends a variable's limits as they go by, and reports those that were in the wrong order.</summary>
/// <param name="name">The variable.</param>
/// <param name="job">Has the rule, and takes the warning.</param>
/// <param name="place">Names the lower limit of a row as it was seen.</param>
internal sealed class CrossWatch(string name, ReadJob job, Func<int, string> place)
{
    private readonly CrossedLimits rule = job.Layout.Crossed ?? CrossedLimits.Swap;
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

    public void Report()
    {
        if (crossed == 0)
        {
            return;
        }
        string finding = $"'{name}' has {Text.Count(crossed, "lower limit")} above the upper one";
        if (crossed > ordered)
        {
            throw new IntervalFdaException($"{finding}, of {crossed + ordered}, so its limits are reversed. The " +
                $"first is in {first}. Name the lower one first ({name}=LOWER,UPPER).");
        }
        if (rule == CrossedLimits.Error)
        {
            throw new IntervalFdaException($"{finding}. The first is in {first}. Correct them, or allow them " +
                "(--crossed swap or --crossed missing).");
        }
        string fate = rule == CrossedLimits.Swap ? "swapped" : "taken as gaps";
        job.Warnings.Add($"{finding}, {fate} (--crossed). The first is in {first}.");
    }

    private string Describe(double low, double high, int row) =>
        $"{place(row)}: {Text.Number(low)} is above {Text.Number(high)}";
}
