using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>The predictors that are the response in an earlier period.</summary>
internal static class OwnPast
{
    public static bool HasLags(IEnumerable<IntervalCurves> variables) =>
        variables.Any(x => x.Periods is not null || x.Lag is not null);

    public static bool IsPastOf(this IntervalCurves predictor, string response) =>
        predictor.Lag?.Of == response && predictor.Levels is null;

    /// <summary>
    /// Each curve's mean half-range in the latest past, on the response's scale; NaN if there is none.
    /// </summary>
    public static double[] Ranges(IReadOnlyList<IntervalCurves> predictors, ModelVariable response)
    {
        var past = predictors.Where(x => x.IsPastOf(response.Name)).MinBy(x => x.Lag!.Periods);
        double[,]? ranges = past?.Values.Select(response.ToModelScale).Part(IntervalPart.HalfRange);
        return Array.ConvertAll(
            Arrays.Indices(predictors[0].Count), i => ranges is null ? double.NaN : Gaps.MeanOfLast(ranges.Row(i)));
    }
}
