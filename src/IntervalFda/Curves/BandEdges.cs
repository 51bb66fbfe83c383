using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>A band around one limit, or around a coefficient: a row a curve.</summary>
internal sealed record BandEdges(double[,] Low, double[,] High)
{
    /// <summary>Edge 0 is the low one and edge 1 the high.</summary>
    public double[,] this[int edge] => edge == 0 ? Low : High;

    public BandEdges Rows(IReadOnlyList<int> rows) => new(Low.Rows(rows), High.Rows(rows));

    /// <summary>As the intervals that a band is delivered as.</summary>
    public Limits<double[,]> AsLimits() => new(Low, High);

    public static BandEdges Zero(int curves, int points) => new(new double[curves, points], new double[curves, points]);
}
