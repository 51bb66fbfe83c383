using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Cleaning;

/// <summary>Notices new values that seem a thousand times off, as the wrong decimal mark or unit makes them.</summary>
internal static class ScaleWatch
{
    /// <summary>Fewer small values than this may just be a dry week.</summary>
    private const int FewestSmall = 20;

    public static void Check(Readings readings, (double Least, double Most) trained, ReadLog log)
    {
        double size = 0;
        int largest = 0, nonZero = 0;
        for (int point = 0; point < readings.Lower.Count; point++)
        {
            double own = Math.Max(-readings.Lower[point], readings.Upper[point]);
            nonZero += own > 0 ? 1 : 0;
            (size, largest) = own > size ? (own, point) : (size, largest);
        }
        double trainedSize = Math.Max(-trained.Least, trained.Most);
        double trainedFloor = Math.Max(0, Math.Max(trained.Least, -trained.Most));
        bool isLarge = trainedSize > 0 && size > 30 * trainedSize;
        bool isOutOfPlace = trainedFloor > 0 ? size < trainedFloor : nonZero >= FewestSmall;
        bool isSmall = size > 0 && isOutOfPlace && 300 * size < trainedSize;
        if (isLarge || isSmall)
        {
            log.Warn($"'{readings.Name}' reaches a size of {Phrases.Number(size)} in {readings.Place(largest, 1)}, " +
                $"and ran from {Phrases.Number(trained.Least)} to {Phrases.Number(trained.Most)} in the training " +
                $"data. It may be a thousand times too {(isLarge ? "large" : "small")}: check its unit, and the " +
                "decimal mark (--decimal).");
        }
    }
}
