using MathNet.Numerics.Statistics;

namespace IntervalFda.Numerics;

/// <summary>Quantiles that hold for a new value, which is equally likely to take any rank among N + 1.</summary>
internal static class Quantiles
{
    /// <summary>The fewest samples whose largest is above a new one with this probability.</summary>
    public static int SamplesNeeded(double level) =>
        (int)Math.Min(int.MaxValue, Math.Ceiling(level / (1 - level) * (1 - 1e-10)));

    /// <summary>As <see cref="Conformal"/>, and 0 if there are no scores, as where nothing ever missed.</summary>
    public static double OfAny(IEnumerable<double> scores, double level) =>
        Conformal([.. scores.DefaultIfEmpty(0)], level);

    /// <summary>The score of rank ⌈(N + 1) × level⌉, or the largest if there is none. It reorders the scores.</summary>
    public static double Conformal(double[] scores, double level)
    {
        int rank = (int)Math.Ceiling((scores.Length + 1) * level - 1e-9);
        return ArrayStatistics.OrderStatisticInplace(scores, Math.Clamp(rank, 1, scores.Length));
    }
}
