using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Terms;

/// <summary>
/// The expected size of each limit's error: the series' long-run step, times the exponential of a regression on how the
/// origin and the target differ from that run.
/// </summary>
/// <param name="Departures">The regression whose errors these are.</param>
/// <param name="Coefficients">For the lower and the upper limit.</param>
internal sealed record ErrorSize(Departures Departures, double[][] Coefficients)
{
    public const int Columns = 19;

    /// <summary>Keeps the log of a ratio finite, and a quiet spell from promising no error at all.</summary>
    private const double LeastRatio = 0.1;

    private const double LargestLog = 6;

    public static double LongRunStep(Memory origin, int limit)
    {
        var step = origin.Steps[2].Value;
        return step[limit] + 0.01 * step.Sum + 1e-12;
    }

    public Pair Of(Memory origin, Expectation target, Profile profile)
    {
        double OfLimit(int limit)
        {
            Span<double> row = stackalloc double[Columns];
            Fill(origin, target, profile, limit, row);
            double exponent = Math.Clamp(Spans.Dot(Coefficients[limit], row), -LargestLog, LargestLog);
            return LongRunStep(origin, limit) * Math.Exp(exponent);
        }
        return new(OfLimit(0), OfLimit(1));
    }

    public void Fill(Memory origin, Expectation target, Profile profile, int limit, Span<double> values)
    {
        Span<double> cosines = stackalloc double[4];
        FeatureRow.Cosines(Departures.ShareOfReach(target.Position - origin.Position), cosines);
        var row = new FeatureRow(values, Departures.Rhythm.Reach > 1 ? cosines : [1, 0, 0, 0]);
        double step = LongRunStep(origin, limit);
        double Log(Pair sizes) => Math.Log(Math.Abs(sizes[limit]) / step + LeastRatio);
        double LogWidth(Pair parts) =>
            Math.Log(Math.Max(parts.Second + profile.Level.Second / profile.Unit, 0) / step + LeastRatio);
        double height = Math.Clamp(target.Usual.ToLimits()[limit] / (Departures.Height + Departures.Noise), -3, 3);
        var strays = origin.Strays(target.Position);

        row.Add([1], 4);
        row.Add([Log(origin.Steps[0].Value), Log(origin.Steps[1].Value)], 2);
        row.Add([Log(strays[0].Value), Log(strays[1].Value), Log((origin.Last - origin.Settled).ToLimits())], 2);
        row.Add([LogWidth(target.Value) - LogWidth(origin.Means[^1].Value)], 2);
        row.Add([Log((target.Departure - origin.Settled).ToLimits()), height, height * height], 1);
    }
}
