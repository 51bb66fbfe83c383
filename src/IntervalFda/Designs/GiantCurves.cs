using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>Finds the curves of a predictor that set its scale alone, as one in the wrong unit does.</summary>
internal static class GiantCurves
{
    /// <summary>How many times further from the median curve than most they are.</summary>
    private const double Giant = 100;

    /// <summary>A factor has none, and its block takes time with the square of its levels.</summary>
    public static string? Describe(Design design, int predictor) => design.Source.Predictors[predictor].Levels is null
        ? Describe(design.Source.Predictors[predictor], design.Predictors[predictor].Block.Upper)
        : null;

    /// <summary>The curves and the remedy, or null if there are none. The block has a row for each curve.</summary>
    public static string? Describe(IntervalCurves predictor, Matrix block)
    {
        if (predictor.Levels is not null)
        {
            return null;
        }
        Matrix departures = block.MinusRow(Matrices.Create(1, block.ColumnCount, (_, k) => block.Column(k).Median()));
        double[] distances = Array.ConvertAll(departures.RowDots(departures), Math.Sqrt);
        double usual = distances.Median();
        int[] giants = Array.FindAll(Arrays.Indices(block.RowCount), i => distances[i] > Giant * usual);
        return giants.Length == 0 || usual <= 1e-14 * distances.Max() ? null
            : Invariant($"'{predictor.Name}' is up to {distances.Max() / usual:N0} times further out in ") +
                $"{(giants.Length == 1 ? "curve" : "curves")} {predictor.List(giants)} than in the others, " +
                $"which that drowns. Check its unit there, leave those values out, or take logs ({Opt.Log}).";
    }
}
