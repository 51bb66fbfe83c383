using IntervalFda.Numerics;
using MathNet.Numerics.Distributions;

namespace IntervalFda;

/// <summary>The share of the best baseline's MSE that a method removes: 1 is perfect, and below 0 is worse.</summary>
public sealed class Skill
{
    internal const double Confidence = 0.95;

    /// <summary>The periods, groups or curves that an interval needs.</summary>
    internal const int FewestUnits = 5;

    /// <summary>The interval is that of the logarithm of the ratio of the losses, by its linear terms.</summary>
    /// <param name="own">The method's loss in each unit.</param>
    /// <param name="baseline">The baseline's in the same units.</param>
    /// <param name="areSerial">Whether the units follow each other in time.</param>
    internal Skill(double[] own, double[] baseline, bool areSerial)
    {
        double ownTotal = own.Sum(), baselineTotal = baseline.Sum();
        double ratio = baselineTotal > 0 ? ownTotal / baselineTotal : double.NaN;
        double[] terms = [.. own.Zip(baseline, (loss, rival) => loss / ownTotal - rival / baselineTotal)];
        double factor = terms.Length < FewestUnits ? double.NaN : Math.Exp(Margin(terms, areSerial));
        (Value, Low, High) = (1 - ratio, 1 - ratio * factor, 1 - ratio / factor);
    }

    /// <summary>1 − its MSE / that of <see cref="Evaluation.Baseline"/>; NaN if that makes no error.</summary>
    public double Value { get; }

    /// <summary>
    /// The low end of a paired 95% interval, which for dated curves allows for serial dependence. NaN if fewer than 5
    /// periods, groups or curves were tested.
    /// </summary>
    public double Low { get; }

    /// <summary>The high end of that interval.</summary>
    public double High { get; }

    /// <summary>Half of the interval for the sum of the terms, whose mean is 0.</summary>
    private static double Margin(double[] terms, bool areSerial)
    {
        int count = terms.Length;
        int freedom = areSerial ? SlowCosines(count) : count - 1;
        double squares = areSerial
            ? Enumerable.Range(1, freedom).Sum(k => Math.Pow(CosineComponent(terms, k), 2))
            : Spans.Dot(terms, terms);
        return StudentT.InvCDF(0, 1, freedom, (1 + Confidence) / 2) * Math.Sqrt(count * squares / freedom);
    }

    /// <summary>
    /// However terms depend on their neighbours, their slowest cosine components vary as their mean does, and nearly
    /// independently. More components give a shorter interval, but one that misses more of the dependence.
    /// </summary>
    private static int SlowCosines(int count) => Math.Max(2, (int)(Math.Cbrt((double)count * count) / 3));

    private static double CosineComponent(double[] terms, int k)
    {
        int count = terms.Length;
        double[] cosine = Array.ConvertAll(Arrays.Indices(count), n => double.CosPi(k * (n + 0.5) / count));
        return Math.Sqrt(2.0 / count) * Spans.Dot(terms, cosine);
    }
}
