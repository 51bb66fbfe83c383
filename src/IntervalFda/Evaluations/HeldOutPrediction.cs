using IntervalFda.Curves;
using IntervalFda.Evaluations;

namespace IntervalFda;

/// <summary>What one method, or one baseline, made of the test curves of one split.</summary>
public sealed class HeldOutPrediction
{
    private readonly EvaluationOptions options;

    internal HeldOutPrediction(int[] indices, IntervalCurves observed, Forecasted made, EvaluationOptions options)
    {
        this.options = options;
        IntervalCurves Named(Limits<double[,]> values) =>
            new(observed.Name, observed.Times, values, observed.IsScalar) { Ids = observed.Ids };
        (Indices, Observed, Curves) = (indices, observed, Named(made.Curves));
        Bands = made.Bands?.Select(band => Named(new(band.Low, band.High)));
    }

    /// <summary>
    /// The index of each curve in the data, or in the test data if there were any. It is −1 for a curve that a forward
    /// step could use, but that the whole table's calendar or grid leaves out. For series each tested row is a scalar,
    /// and this is its index among the rows of the response that have a value.
    /// </summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The test curves, with their gaps, ids, dates and series.</summary>
    public IntervalCurves Observed { get; }

    /// <summary>The predicted limits.</summary>
    public IntervalCurves Curves { get; }

    /// <summary>The low and the high edge of the band around the lower limit.</summary>
    public IntervalCurves? LowerBand => Bands?.Lower;

    /// <summary>The low and the high edge of the band around the upper limit.</summary>
    public IntervalCurves? UpperBand => Bands?.Upper;

    /// <summary>For series, the same predictions with their keys and times. For curves it is empty.</summary>
    public IReadOnlyList<ForecastRow> Rows =>
        field ??= [.. Enumerable.Range(0, Observed.Stamps?.Count ?? 0).Select(Row)];

    internal Limits<IntervalCurves>? Bands { get; }

    internal ForecastRow Row(int i)
    {
        var stamp = Observed.Stamps![i];
        (double, double) At(IntervalCurves curves) => (curves.Lower[i, 0], curves.Upper[i, 0]);
        RowBand[] bands = Bands is var (low, high) ? [new(options.Level!.Value, At(low), At(high))] : [];
        var (lower, upper) = At(Curves);
        return new(Observed.Series![i], stamp.Time, stamp.Origin, options.Horizon, lower, upper, bands);
    }
}
