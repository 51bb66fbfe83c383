using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;

namespace IntervalFda.Dynamic.Running;

/// <summary>
/// The forecasts from a run as it stands. Each reach of them is taken as observed to forecast the next, so there is no
/// limit on the lead. The run must not move while they are in use.
/// </summary>
/// <param name="run">The series' state.</param>
/// <param name="last">The position of its last value, believed or not.</param>
/// <param name="rows">Where the predictors ahead come from.</param>
internal sealed class Outlook(SeriesRun run, long last, SeriesRows rows)
{
    /// <summary>Over a longer gap the forecasts have settled, and are not worked out one by one.</summary>
    private const int LongestGap = 64;

    private readonly Drivers drivers = run.Drivers.Clone();
    private readonly Dictionary<long, Expectation> made = [];
    private readonly List<Expectation> sinceOrigin = [];
    private Memory origin = run.Memory;
    private long position = run.Memory.Position;

    /// <summary>The limits, and the expected size of their errors, on the model's scale.</summary>
    public (Pair Limits, Pair ErrorSize) At(long target)
    {
        long longest = (long)LongestGap * run.Fit.Rhythm.Reach;
        for (long steps = 0; position < target; steps++)
        {
            Advance(steps < longest ? position + 1 : target);
        }
        return (run.Profile.Limits(made[target].Value), run.ErrorSize(run.Memory, made[target]));
    }

    private void Advance(long next)
    {
        if (next - origin.Position > run.Fit.Rhythm.Reach)
        {
            origin = origin == run.Memory ? origin.Clone() : origin;
            sinceOrigin.ForEach(origin.Assume);
            sinceOrigin.Clear();
        }
        if (next > last)
        {
            drivers.Add(rows.InputsAt(next));
        }
        var usual = run.Fit.Usual.At(next, drivers, run.Profile);
        made[next] = new(next, usual, run.Fit.Departures.Predict(origin, next, usual));
        sinceOrigin.Add(made[next]);
        position = next;
    }
}
