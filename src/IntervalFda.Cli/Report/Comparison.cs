namespace IntervalFda.Cli;

/// <summary>What a model makes of some curves, beside what was observed.</summary>
/// <param name="Model">The model.</param>
/// <param name="Word">"fitted" or "predicted".</param>
/// <param name="Predicted">The model's limits.</param>
/// <param name="Observed">At the same times, with NaN wherever nothing was observed.</param>
internal sealed record Comparison(
    IntervalModel Model, string Word, IntervalCurves Predicted, Limits<double[,]> Observed)
{
    /// <summary>The edges of each limit's band, if there are bands.</summary>
    public Limits<IntervalCurves>? Bands { get; private init; }

    public double Level { get; private init; }

    /// <summary>The root mean square error of each curve over both limits; NaN if it was not observed.</summary>
    public double[] CurveErrors { get; } = Array.ConvertAll(Arrays.Indices(Predicted.Count), i => Math.Sqrt((
        Errors.MeanSquare(Observed.Lower.Rows([i]), Predicted.Lower.Rows([i])) +
        Errors.MeanSquare(Observed.Upper.Rows([i]), Predicted.Upper.Rows([i]))) / 2));

    public bool HasObserved => CurveErrors.Any(error => !double.IsNaN(error));

    public string Name => Label.Short(Predicted.Name);

    public static Comparison Of(IntervalModel model) => new(model, "fitted", model.Fitted, model.Observed);

    /// <summary>The response, if there is one, is compared at the times that it shares with the prediction.</summary>
    public static Comparison Of(IntervalModel model, Prediction prediction, IntervalCurves? response)
    {
        var curves = prediction.Curves;
        int[] columns = Array.ConvertAll(curves.Times, time => Array.BinarySearch(response?.Times ?? [], time));
        var observed = Limits.Of(side => Arrays.Create(curves.Count, columns.Length, (i, j) =>
            columns[j] < 0 ? double.NaN : response!.Values[side][i, columns[j]]));
        return new(model, "predicted", curves, observed)
        {
            Bands = prediction is { LowerBand: { } lower, UpperBand: { } upper } ? new(lower, upper) : null,
            Level = prediction.Level ?? double.NaN,
        };
    }

    public Scale Values(string prefix = "") => new(prefix + Name) { PrefersLog = Model.Response.IsLog };

    public Score Score()
    {
        var baseline = Model.State.MeanCurves(Predicted.Times);
        return new(Limits.Of(side =>
            Errors.Of(Predicted.Times, Observed[side], Predicted.Values[side], baseline[side],
                Bands is null ? null : new(Bands[side].Lower, Bands[side].Upper))));
    }
}
