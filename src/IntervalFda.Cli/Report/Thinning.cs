using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Bounds what is drawn, so that a page's size does not grow with the data.</summary>
internal static class Thinning
{
    /// <summary>In one line: about one for each pixel of a panel.</summary>
    public const int MostPoints = 240;

    /// <summary>At most so many items, evenly spaced, with the first and the last among them.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        int Place(int n) => (int)Math.Round(n * (items.Count - 1.0) / (most - 1));
        return items.Count <= most ? [.. items] : Array.ConvertAll(Arrays.Indices(most), n => items[Place(n)]);
    }

    /// <summary>A line's points. A long one keeps its ends and each stretch's extremes, and so its spikes.</summary>
    public static List<DataPoint> Outline(IReadOnlyList<double> times, IReadOnlyList<double> values)
    {
        IEnumerable<int> Extremes(int[] stretch) =>
            Array.FindAll(stretch, j => !double.IsNaN(values[j])) is [_, ..] known
                ? [known.MinBy(j => values[j]), known.MaxBy(j => values[j])]
                : [stretch[0]];
        IEnumerable<int> kept = Arrays.Indices(times.Count);
        if (times.Count > MostPoints)
        {
            int length = (int)Math.Ceiling(2.0 * times.Count / MostPoints);
            kept = kept.Chunk(length).SelectMany(Extremes).Union([0, times.Count - 1]).Order();
        }
        return [.. kept.Select(j => new DataPoint(times[j], values[j]))];
    }

    /// <summary>"all 12 curves", or "20 of the 10,000 curves".</summary>
    public static string HowMany(long shown, long count, string noun) => count switch
    {
        1 => $"the one {noun}",
        _ when shown >= count => $"all {Shown.Count(count, noun)}",
        _ => $"{Shown.Count(shown)} of the {Shown.Count(count, noun)}",
    };
}
