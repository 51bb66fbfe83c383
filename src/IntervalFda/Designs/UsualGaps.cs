using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>
/// The gaps that the training curves are known to have had too, and that bands therefore allow for: the days that a
/// month lacks, and in the response's own past as many as the response often has, such as a market's weekends.
/// </summary>
internal sealed class UsualGaps(ModelFrame frame)
{
    private const int ShortestMonth = 28, LongestMonth = 31;

    private readonly int usualCount = Usual(frame, CountOf), usualShortfall = Usual(frame, ShortBy);

    /// <summary>Whether a curve of the response's past lacks more of its end than is usual.</summary>
    public bool EndsEarly(double[,] past, int curve) => ShortBy(past, curve) > usualShortfall;

    /// <summary>Those of these curves that have any other gap. The predictors are in the model's order.</summary>
    public int[] Beyond(IReadOnlyList<IntervalCurves> predictors, int[] curves)
    {
        var dates = predictors.Labelled().Dates;
        IEnumerable<int> Unusual(IntervalCurves x, int m)
        {
            double[] grid = frame.Predictors[m].Smoother.Grid;
            double[,] values = Gaps.At(grid, x.Subset(curves), curves.Length).Lower;
            bool spansMonth = grid[^1] is >= ShortestMonth + 1 and < LongestMonth + 1;
            int Lacked(int curve) => spansMonth && dates?[curve] is { Day: 1 } start
                ? grid.Count(day => day >= DaysIn(start, x.Lag?.Periods ?? 0) + 1)
                : 0;
            bool IsUsual(int curve, int row) => !values.Row(row)[..^Lacked(curve)].Contains(double.NaN) ||
                (x.IsPastOf(frame.Response.Name) && CountOf(values, row) <= usualCount && !EndsEarly(values, row));
            return curves.Where((curve, row) => !IsUsual(curve, row));
        }

        return [.. predictors.SelectMany((x, m) => x.IsScalar ? [] : Unusual(x, m)).Distinct().Order()];
    }

    /// <summary>At most a twentieth of the training curves have more.</summary>
    private static int Usual(ModelFrame frame, Func<double[,], int, int> measure) =>
        Arrays.Indices(frame.Count).Select(i => measure(frame.Observed.Lower, i)).Order()
            .ElementAt(frame.Count * 19 / 20);

    private static int CountOf(double[,] curves, int curve) => curves.Row(curve).Count(double.NaN);

    private static int ShortBy(double[,] curves, int curve) =>
        curves.GetLength(1) - 1 - curves.Row(curve).LastIndexOfAnyExcept(double.NaN);

    private static int DaysIn(DateOnly month, int earlier)
    {
        var then = month.AddMonths(-earlier);
        return DateTime.DaysInMonth(then.Year, then.Month);
    }
}
