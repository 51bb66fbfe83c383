using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>How large curves are. The size of an interval is that of its limit that is further from 0.</summary>
internal static class Sizes
{
    /// <summary>Each curve's largest size, and 0 if it has no value.</summary>
    public static double[] Peaks(this IntervalCurves curves) => Array.ConvertAll(Arrays.Indices(curves.Count), curve =>
    {
        double peak = 0;
        for (int point = 0; point < curves.Times.Length; point++)
        {
            peak = double.MaxNumber(peak, At(curves, curve, point));
        }
        return peak;
    });

    /// <summary>Each curve's mean size, and NaN if it has no value.</summary>
    public static double[] MeanSizes(this IntervalCurves curves)
    {
        var sizes = new double[curves.Times.Length];
        return Array.ConvertAll(Arrays.Indices(curves.Count), curve =>
        {
            for (int point = 0; point < sizes.Length; point++)
            {
                sizes[point] = At(curves, curve, point);
            }
            return Gaps.MeanOfLast(sizes);
        });
    }

    /// <summary>The lowest and the highest value. Without any, they are +∞ and −∞.</summary>
    public static (double Least, double Most) Range(this Limits<double[,]> values)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        Span<double> lower = values.Lower.Flat(), upper = values.Upper.Flat();
        for (int n = 0; n < lower.Length; n++)
        {
            (least, most) = (double.MinNumber(least, lower[n]), double.MaxNumber(most, upper[n]));
        }
        return (least, most);
    }

    /// <summary>The values, cut at the bounds if there are any.</summary>
    public static Limits<double[,]> Within(this Limits<double[,]> values, (double Low, double High)? bounds) =>
        bounds is var (low, high) ? values.Select(limit => limit.Map(value => Math.Clamp(value, low, high))) : values;

    /// <summary>The curves that should be of one size: those of a series, or else of a group, or else all.</summary>
    public static Grouping Peers(this IntervalCurves labels) =>
        labels is { Series: null, Groups: not null } ? Grouping.ByGroup(labels) : Grouping.BySeries(labels);

    private static double At(IntervalCurves curves, int curve, int point) =>
        Math.Max(-curves.Lower[curve, point], curves.Upper[curve, point]);
}
