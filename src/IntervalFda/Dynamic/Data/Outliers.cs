namespace IntervalFda.Dynamic.Data;

/// <summary>Finds values that are too far out to be real, and would spoil a mean or a regression.</summary>
internal static class Outliers
{
    private const int Widths = 10, Fewest = 10;

    /// <summary>The range of the middle 98%, with ten times its width on each side.</summary>
    public static (double Low, double High) Fence(IEnumerable<Pair> limits)
    {
        double[] lows = [.. limits.Select(x => x.First)], highs = [.. limits.Select(x => x.Second)];
        Array.Sort(lows);
        Array.Sort(highs);
        int trimmed = Math.Max(1, lows.Length / 100);
        return lows.Length >= Fewest && (lows[trimmed], highs[^(trimmed + 1)]) is var (low, high) && high > low
            ? (low - Widths * (high - low), high + Widths * (high - low))
            : (double.NegativeInfinity, double.PositiveInfinity);
    }

    public static bool Holds(this (double Low, double High) fence, Pair limits) =>
        limits.First >= fence.Low && limits.Second <= fence.High;

    public static Reading[] Without(Reading[] readings)
    {
        var fence = Fence(readings.Select(reading => reading.Limits));
        return Array.TrueForAll(readings, reading => fence.Holds(reading.Limits))
            ? readings
            : Array.FindAll(readings, reading => fence.Holds(reading.Limits));
    }
}
