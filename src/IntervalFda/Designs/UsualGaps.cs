using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>
/// How many points each predictor's training curves often lacked, such as a market's weekends or February's last days.
/// Bands were calibrated on such curves, and on none with many more gaps.
/// </summary>
internal sealed record UsualGaps(ModelFrame Frame, int[] Counts)
{
    /// <summary>The share of its points that a curve may lack beyond those. Of its own past, few matter.</summary>
    private const double Tolerated = 1.0 / 8, ToleratedInOwnPast = 1.0 / 3;

    /// <summary>Without the predictors, the response's gaps stand for those of any with as many points.</summary>
    public static UsualGaps Of(ModelFrame frame, Limits<double[,]> response, IReadOnlyList<IntervalCurves>? predictors)
    {
        IEnumerable<int> Lacked(ModelVariable x, int m) =>
            predictors is not null ? Missing(predictors[m], x.Smoother.Grid)
            : x.Grid.Count != frame.Response.Grid.Count ? [0]
            : Arrays.Indices(frame.Count).Select(i => response.Lower.Row(i).Count(double.NaN));
        // A fifth of the training curves may lack more.
        static int Usual(int[] counts) => counts.Order().ElementAt(counts.Length * 4 / 5);
        return new(frame, [.. frame.Predictors.Select((x, m) => x.IsScalar ? 0 : Usual([.. Lacked(x, m)]))]);
    }

    public static UsualGaps Read(FieldReader file, ModelFrame frame) =>
        new(frame, Array.ConvertAll(frame.Predictors, x => file.Int(0, x.Grid.Count)));

    public void Write(FieldWriter file) => Array.ForEach(Counts, file.Int);

    /// <summary>The curves that lack many more points. The predictors are in the model's order.</summary>
    public int[] Beyond(IReadOnlyList<IntervalCurves> predictors)
    {
        IEnumerable<int> Gappy(IntervalCurves x, int m)
        {
            double[] grid = Frame.Predictors[m].Smoother.Grid;
            double tolerated = x.IsPastOf(Frame.Response.Name)
                ? Math.Max(2, ToleratedInOwnPast * grid.Length)
                : Math.Max(1, Tolerated * grid.Length);
            int[] missing = Missing(x, grid);
            return Arrays.Indices(x.Count).Where(curve => missing[curve] > Counts[m] + tolerated);
        }

        return [.. predictors.SelectMany((x, m) => x.IsScalar ? [] : Gappy(x, m)).Distinct().Order()];
    }

    /// <summary>For each curve, how many points of the grid are the nearest to none of its observed times.</summary>
    private static int[] Missing(IntervalCurves curves, double[] grid)
    {
        int[] nearest = Array.ConvertAll(curves.Times, time => Gaps.Nearest(grid, time));
        return Array.ConvertAll(Arrays.Indices(curves.Count), i =>
        {
            bool[] isObserved = new bool[grid.Length];
            for (int j = 0; j < nearest.Length; j++)
            {
                isObserved[nearest[j]] |= !double.IsNaN(curves.Lower[i, j]);
            }
            return isObserved.AsSpan().Count(false);
        });
    }
}
