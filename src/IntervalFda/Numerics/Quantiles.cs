using MathNet.Numerics.Statistics;

namespace IntervalFda.Numerics;

/// <summary>Quantiles that hold for a new value, which is equally likely to take any rank among N + 1.</summary>
internal static class Quantiles
{
    /// <summary>The fewest samples whose largest is above a new one with this probability.</summary>
    public static int SamplesNeeded(double level) =>
        (int)Math.Min(int.MaxValue, Math.Ceiling(level / (1 - level) * (1 - 1e-10)));

    /// <summary>⌈(N + 1) × level⌉, or N if there is no such rank.</summary>
    public static int ConformalRank(int count, double level) =>
        Math.Clamp((int)Math.Ceiling((count + 1) * level - 1e-9), 1, count);

    /// <summary>The score of that rank, and 0 if there are no scores, as where nothing ever missed.</summary>
    public static double OfAny(IEnumerable<double> scores, double level)
    {
        double[] all = [.. scores.DefaultIfEmpty(0)];
        return ArrayStatistics.OrderStatisticInplace(all, ConformalRank(all.Length, level));
    }
}
