using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>Which curve of a series comes straight after which.</summary>
internal static class PeriodLinks
{
    /// <summary>For each curve, that of the period before, or −1 where a series begins or has a hole.</summary>
    public static int[] Of(IntervalCurves curves)
    {
        bool Follows(int curve, int earlier) => curves.Periods is not { } periods ||
            periods[earlier] == (curves.PeriodsBefore?[curve] ?? periods[curve] - 1);
        int[] links = [.. Enumerable.Repeat(-1, curves.Count)];
        foreach (var (earlier, curve) in curves.InTimeBySeries().SelectMany(series => series.Zip(series.Skip(1))))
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
