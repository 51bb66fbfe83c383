using IntervalFda.Curves;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Results;

/// <summary>Means and quantiles that pass over gaps. Where there are no values, they are NaN.</summary>
internal static class Descriptive
{
    /// <summary>Of type 7, as everywhere in the library.</summary>
    public static double Quantile(double[] sorted, double share) =>
        SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

    /// <summary>The values of all curves at one point, in ascending order.</summary>
    public static double[] Sorted(double[,] curves, int point) => [.. Gaps.Observed(curves, point).Order()];

    public static double[] MeanCurve(double[,] curves) =>
        Array.ConvertAll(Arrays.Indices(curves.GetLength(1)), point => Mean(Gaps.Observed(curves, point)));

    public static double Mean(IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();
}
