using IntervalFda.Curves;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Tests for a unit root, since validation rejects neither spurious mean reversion nor a spurious regression.
/// </summary>
internal static class Wandering
{
    /// <summary>Dickey and Fuller's 1% point of T(ρ − 1), for a series with a constant.</summary>
    private const double UnitRootPoint = 20.7;

    /// <summary>In a short series that point is so far from 1 that it would take anything for a random walk.</summary>
    public const double LeastCorrelation = 0.8;

    /// <summary>Whether departures of some curves correlate as in a random walk, so many periods apart.</summary>
    public static bool Test(IEnumerable<(double Before, double Now)> departures, IntervalCurves labels, int lag)
    {
        int periods = labels.TimeOrder().Distinct().Count();
        return CorrelationOf(departures) > Math.Pow(Math.Max(LeastCorrelation, 1 - UnitRootPoint / periods), lag);
    }

    public static double CorrelationOf(IEnumerable<(double Before, double Now)> values)
    {
        var pairs = values.Where(pair => double.IsFinite(pair.Before + pair.Now)).ToArray();
        double unit = pairs.Select(pair => Math.Abs(pair.Now)).DefaultIfEmpty(1).Max();
        return Correlation.Pearson(pairs.Select(x => x.Before / unit), pairs.Select(x => x.Now / unit));
    }

    /// <summary>
    /// Whether the curves' last values wander, beyond each series' own mean and annual wave. One jump would hide
    /// that, so the steps that are jumps are left out.
    /// </summary>
    public static bool Test(double[,] curves, IntervalCurves labels, bool hasSeason)
    {
        double[,] last = Gaps.LastOf(curves);
        IEnumerable<(double, double)> Pairs(int[] series)
        {
            double[] values = Array.ConvertAll(series, i => last[i, 0]);
            double[] steps = [.. values.Zip(values.Skip(1), (before, now) => Math.Abs(now - before))];
            if (!steps.Any(step => step > 1e-12 * Math.Abs(values[0])))
            {
                return [];
            }
            Matrix waves = Matrices.Create(series.Length, hasSeason ? 3 : 1,
                (n, f) => f == 0 ? 1 : CalendarTerms.Wave(labels.Dates![series[n]].DayOfYear, f - 1));
            Matrix y = Matrices.FromRowMajor(values, values.Length, 1);
            Matrix weights = new GeneralisedInverse(waves.TransposeTimes(waves)).Times(waves.TransposeTimes(y));
            double[] departures = [.. (y - waves.Times(weights)).Column(0)];
            double limit = Jumps.LimitOf(steps);
            return departures.Zip(departures.Skip(1)).Where((_, n) => steps[n] <= limit);
        }

        return Test(labels.InTimeBySeries().SelectMany(Pairs), labels, lag: 1);
    }
}

/// <summary>The changes of a series that are far beyond all others, as at a share split or a crash.</summary>
/// <param name="Curves">Those whose centre jumps, from the last value before them.</param>
/// <param name="Limit">A larger change is a jump in every series. It may be infinite.</param>
internal sealed record Jumps(int[] Curves, double Limit)
{
    /// <summary>A jump is this many times the change that nine in ten stay under: 8 normal deviations.</summary>
    private const double Times = 5, Share = 0.9;

    public static Jumps Find(double[,] centres, double[,] lastValues, IntervalCurves labels)
    {
        double Change(int curve) =>
            centres.Row(curve).ToArray().Where(double.IsFinite).Max(value => Math.Abs(value - lastValues[curve, 0]));
        List<int> curves = [];
        List<double> limits = [];
        foreach (int[] series in labels.InTimeBySeries())
        {
            double[] changes = Array.ConvertAll(series, Change);
            limits.Add(LimitOf(changes));
            curves.AddRange(series.Where((_, n) => changes[n] > limits[^1]));
        }
        return new([.. curves], limits.Where(double.IsFinite).DefaultIfEmpty(double.PositiveInfinity).Max());
    }

    /// <summary>
    /// Whether a jump would be a break. Spikes, as of rain, recur, or stand in a series that is rough anyway.
    /// </summary>
    public bool CanLast(double[,] centres, double[,] lastValues)
    {
        IEnumerable<(double, double)> Steps(int curve)
        {
            double[] values = [lastValues[curve, 0], .. centres.Row(curve).ToArray().Where(double.IsFinite)];
            return values.Zip(values.Skip(1));
        }

        var steps = Arrays.Indices(centres.GetLength(0)).Except(Curves).SelectMany(Steps);
        return Curves.Length <= 1 && Wandering.CorrelationOf(steps) > Wandering.LeastCorrelation;
    }

    /// <summary>Infinite for a series that seldom moves at all.</summary>
    public static double LimitOf(double[] changes) =>
        Quantiles.OfAny(changes, Share) is > 0 and var usual ? Times * usual : double.PositiveInfinity;

    /// <summary>Makes gaps of the values that a jump parts from the last one, and says which curves had any.</summary>
    public static int[] Forget(double[,] curves, double[,] lastValues, double limit)
    {
        List<int> changed = [];
        for (int i = 0; i < curves.GetLength(0); i++)
        {
            foreach (ref double value in curves.Row(i))
            {
                if (Math.Abs(value - lastValues[i, 0]) > limit)
                {
                    value = double.NaN;
                    changed.Add(i);
                }
            }
        }
        return [.. changed.Distinct()];
    }
}
