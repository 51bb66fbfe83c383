using IntervalFda.Curves;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>
/// Names a series whose last reading is far outside its history. A forecast goes on from that reading all the same,
/// since nothing tells a dropout from a crash.
/// </summary>
internal static class LastReading
{
    /// <summary>The history ends before this many last readings, so that a jump is not its own precedent.</summary>
    private const int Latest = 5;

    private const int Recent = 20;

    /// <summary>The warning, or null if the reading is ordinary.</summary>
    /// <param name="name">Of the variable and its series, for the message.</param>
    /// <param name="readings">Each limit's observed values, from the earliest.</param>
    /// <param name="trained">Stands in for a history that is too short.</param>
    public static string? Doubt(string name, Limits<double[]> readings, Extent trained)
    {
        var (lower, upper) = readings;
        bool hasHistory = lower.Length >= Latest + Recent;
        bool IsFar(double[] limit) => hasHistory
            ? HasLeft(limit[..^Latest], limit[^1])
            : Outside([trained.Least, trained.Most], limit[^1]) > (trained.Most - trained.Least) / 2;
        if (lower.Length == 0 || !(IsFar(lower) || IsFar(upper)))
        {
            return null;
        }
        string history = hasHistory
            ? Invariant($"the readings before it, lately {lower[..^Latest][^Recent..].Min():G6} to ") +
                Invariant($"{upper[..^Latest][^Recent..].Max():G6}")
            : Invariant($"the training data, {trained.Least:G6} to {trained.Most:G6}");
        return Invariant($"The last reading of {name}, {lower[^1]:G6} to {upper[^1]:G6}, is far outside {history}. ") +
            "The forecast goes on from it. If it is a fault, correct it or make it a gap.";
    }

    /// <summary>A series that stays in its range is judged by that, and one that wanders by its steps.</summary>
    private static bool HasLeft(double[] history, double last)
    {
        double largestStep = history.Zip(history.Skip(1), (before, after) => Math.Abs(after - before)).Max();
        double range = history.Max() - history.Min();
        return Outside(history, last) > Math.Max(range / 2, largestStep) ||
            Outside(history[^Recent..], last) > 3 * largestStep;
    }

    private static double Outside(double[] values, double value) =>
        Math.Max(values.Min() - value, value - values.Max());
}
