using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>What bands are calibrated on.</summary>
/// <param name="Errors">Of each training curve as predicted without it, with NaN at gaps.</param>
/// <param name="Predicted">Those predictions.</param>
internal sealed record HeldOutErrors(Limits<double[,]> Errors, Limits<double[,]> Predicted)
{
    public static HeldOutErrors Of(Training training, double[] grid, CancellationToken cancellation)
    {
        var predicted = training.HeldOut.Get(cancellation).Ordered();
        return new(AtObservedTimes(training.Errors(predicted), grid), predicted);
    }

    /// <summary>A time at which no curve was observed takes the errors of the nearest one at which any was.</summary>
    public static Limits<double[,]> AtObservedTimes(Limits<double[,]> errors, double[] grid)
    {
        int[] points = Array.FindAll(Arrays.Indices(grid.Length), j => Gaps.Observed(errors.Lower, j).Any());
        double[] times = Array.ConvertAll(points, j => grid[j]);
        int[] nearest = Array.ConvertAll(grid, time => points[Gaps.Nearest(times, time)]);
        return errors.Select(limit => Arrays.Create(limit.GetLength(0), grid.Length, (i, j) => limit[i, nearest[j]]));
    }

    public Limits<double[,]> Over(Limits<PredictionScale> scales) =>
        Limits.Of(side => scales[side].Divide(Errors[side], Predicted[side]));
}
