using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>What bands are calibrated on.</summary>
/// <param name="Errors">Of each training curve as predicted without it, with NaN at gaps.</param>
/// <param name="Predicted">Those predictions.</param>
internal sealed record HeldOutErrors(Limits<double[,]> Errors, Limits<double[,]> Predicted)
{
    /// <summary>A model from a file of version 1 or 2 keeps the bands that it had, which follow no prediction.</summary>
    private bool StaysFlat { get; init; }

    /// <summary>Each curve's period. Undated curves share one, or have none.</summary>
    private int[] Periods { get; init; } = [];

    public static HeldOutErrors Of(Training training, double[] grid, CancellationToken cancellation)
    {
        var predicted = training.HeldOut.Get(cancellation).Ordered();
        var errors = AtObservedTimes(training.Errors(predicted), grid);
        int[] curves = Arrays.Indices(predicted.Lower.GetLength(0));
        return new(errors, predicted)
        {
            StaysFlat = training.Predictors is null,
            Periods = training.History is { } history ? [.. curves.Select(history.TimeOf)] : [],
        };
    }

    /// <summary>A time at which no curve was observed takes the errors of the nearest one at which any was.</summary>
    public static Limits<double[,]> AtObservedTimes(Limits<double[,]> errors, double[] grid)
    {
        int[] points = Array.FindAll(Arrays.Indices(grid.Length), j => Gaps.Observed(errors.Lower, j).Any());
        double[] times = Array.ConvertAll(points, j => grid[j]);
        int[] nearest = Array.ConvertAll(grid, time => points[Gaps.Nearest(times, time)]);
        return errors.Select(limit => Arrays.Create(limit.GetLength(0), grid.Length, (i, j) => limit[i, nearest[j]]));
    }

    /// <summary>Each limit's scale, as learnt from its errors, their predictions and their periods.</summary>
    public Limits<PredictionScale> Scales(Func<double[,], double[,], int[], PredictionScale> learn) =>
        Errors.Zip(Predicted, (errors, at) => StaysFlat ? PredictionScale.Flat : learn(errors, at, Periods));

    public Limits<double[,]> Over(Limits<PredictionScale> scales) =>
        Limits.Of(side => scales[side].Divide(Errors[side], Predicted[side]));
}
