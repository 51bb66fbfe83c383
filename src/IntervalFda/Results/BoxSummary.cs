namespace IntervalFda.Results;

/// <summary>What Tukey's box plot shows. A whisker ends at the last value within 1.5 box lengths of the box.</summary>
internal sealed record BoxSummary(
    double LowWhisker, double LowQuartile, double Median, double HighQuartile, double HighWhisker, double[] Outliers)
{
    public static BoxSummary Of(double[] sorted)
    {
        double low = Descriptive.Quantile(sorted, 0.25), high = Descriptive.Quantile(sorted, 0.75);
        double reach = 1.5 * (high - low);
        var isNear = sorted.ToLookup(value => value >= low - reach && value <= high + reach);
        return new(
            LowWhisker: Math.Min(low, isNear[true].First()),
            LowQuartile: low,
            Median: Descriptive.Quantile(sorted, 0.5),
            HighQuartile: high,
            HighWhisker: Math.Max(high, isNear[true].Last()),
            Outliers: [.. isNear[false]]);
    }
}
