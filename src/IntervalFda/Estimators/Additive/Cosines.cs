using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>1 and √2 cos(πku), where u runs from 0 to 1 in equal cells over the points of a grid.</summary>
internal static class Cosines
{
    /// <summary>How many multiply a feature: its effect may change quickly in time, slowly, or not at all.</summary>
    public const int Fine = 12, Smooth = 8, Coarse = 3, Level = 1;

    /// <summary>
    /// Warping gives the first points wider cells, since the last value's effect fades fastest there.
    /// </summary>
    public static Matrix On(int points, int size, bool isWarped = false)
    {
        double Edge(int j) => isWarped ? Math.Log(1 + j) / Math.Log(1 + points) : (double)j / points;
        double Value(int j, int k) => Math.Sqrt(2) * double.CosPi(k * (Edge(j) + Edge(j + 1)) / 2);
        return Matrices.Create(points, Math.Min(size, points), (j, k) => k == 0 ? 1 : Value(j, k));
    }

    /// <summary>From a row for each point of a grid to a row for each time, along straight lines.</summary>
    public static Matrix Between(Matrix onGrid, IReadOnlyList<double> grid, double[] times)
    {
        double[] points = [.. grid];
        double[][] columns = onGrid.ToColumnArrays();
        return Matrices.Create(times.Length, columns.Length, (j, k) => Gaps.Interpolate(points, columns[k], times[j]));
    }
}
