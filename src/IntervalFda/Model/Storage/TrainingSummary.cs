using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>What a model's summary says of its training data.</summary>
/// <param name="Score">The errors of the fitted curves.</param>
/// <param name="Swapped">At how many points their limits crossed.</param>
/// <param name="WidthRatio">See <see cref="ErrorSums.WidthRatio"/>; of held-out predictions.</param>
/// <param name="Digests">Recognise the curves.</param>
internal sealed record TrainingSummary(
    Score Score, int Swapped, Deferred<double> WidthRatio, Lazy<TrainingDigests> Digests)
{
    public static TrainingSummary Of(ModelState model)
    {
        var (training, response) = (model.Fit.Training!, model.Frame.Response);
        var (observed, grid) = (training.Observed.Select(response.ToOriginalScale), response.Smoother.Grid);
        var score = Score.Of(grid, observed, model.FittedCurves().Values, model.Frame.MeanCurves(grid), bands: null);
        int swapped = training.Fitted.Get().Select(limit => (double[,])limit.Clone()).Order();
        double WidthRatio(CancellationToken cancellation) =>
            ErrorSums.Of(training.Observed, training.HeldOut.Get(cancellation)).WidthRatio;
        IEnumerable<int[]> series = training.Predictors?.Labelled().InTimeBySeries()
            ?? training.History?.Order.GroupBy(i => training.History.Names[i], (_, curves) => curves.ToArray())
            ?? [Arrays.Indices(model.Frame.Count)];
        return new(score, swapped, new(WidthRatio), new(() => TrainingDigests.Of(training.Observed, series)));
    }

    public static TrainingSummary Read(FieldReader file)
    {
        var errors = Limits.Of(_ => new Errors(file.Numbers(Errors.MeasureCount, hasGaps: true)));
        return new(new(errors), file.Int(0, int.MaxValue), new(file.Number()), new(TrainingDigests.Read(file)));
    }

    public void Write(FieldWriter file)
    {
        Score.Limits.ForEach(errors => file.Numbers(errors.Values));
        file.Int(Swapped);
        file.Number(WidthRatio.Get());
        Digests.Value.Write(file);
    }
}
