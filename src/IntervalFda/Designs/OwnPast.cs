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

    /// <summary>
    /// The curve of the period before each, or −1. A market's days follow each other across holidays, which shows in
    /// one's being the other's past.
    /// </summary>
    public static int[] Links(IntervalData data)
    {
        var response = data.Response;
        var past = data.Previous
            ?? data.Predictors.FirstOrDefault(x => x.IsPastOf(response.Name) && x.Lag!.Periods == 1);
        bool Follows(int curve, int earlier) => response.Periods is not { } periods ||
            periods[curve] == periods[earlier] + 1 ||
            (past is not null && past.Lower.Row(curve).SequenceEqual(response.Lower.Row(earlier)));
        int[] links = [.. Enumerable.Repeat(-1, response.Count)];
        foreach (var (earlier, curve) in response.InTimeBySeries().SelectMany(series => series.Zip(series.Skip(1))))
        {
            links[curve] = Follows(curve, earlier) ? earlier : -1;
        }
        return links;
    }

    /// <summary>From each curve, the run of at most this many that follow each other.</summary>
    public static int[][] Paths(int[] links, int length)
    {
        var next = links.Index().Where(link => link.Item >= 0).DistinctBy(link => link.Item)
            .ToDictionary(link => link.Item, link => link.Index);
        int[] From(int first)
        {
            List<int> path = [first];
            while (path.Count < length && next.TryGetValue(path[^1], out int following))
            {
                path.Add(following);
            }
            return [.. path];
        }

        return Array.ConvertAll(Arrays.Indices(links.Length), From);
    }
}
