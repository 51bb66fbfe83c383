using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Results;

/// <summary>What a model makes of some curves, beside what was observed.</summary>
internal sealed class ScoredCurves
{
    private ScoredCurves(IntervalModel model, IntervalCurves predicted, Limits<double[,]> observed)
    {
        (Model, Predicted, Observed, Rows) = (model, predicted, observed, Arrays.Indices(predicted.Count));
        CurveErrors = Array.ConvertAll(Arrays.Indices(predicted.Count), RootMeanSquareError);
    }

    public IntervalModel Model { get; }

    /// <summary>The model's limits.</summary>
    public IntervalCurves Predicted { get; }

    /// <summary>At the same times, with NaN wherever nothing was observed.</summary>
    public Limits<double[,]> Observed { get; }

    /// <summary>The index of each curve in its data.</summary>
    public int[] Rows { get; private init; }

    /// <summary>Whether these are the curves that the model was fitted to.</summary>
    public bool IsTraining { get; private init; }

    /// <summary>The edges of each limit's band, if there are bands.</summary>
    public Limits<IntervalCurves>? Bands { get; private init; }

    /// <summary>The level of the bands, or NaN.</summary>
    public double Level { get; private init; } = double.NaN;

    /// <summary>The root mean square error of each curve over both limits; NaN if it was not observed.</summary>
    public double[] CurveErrors { get; }

    public bool HasObserved => CurveErrors.Any(error => !double.IsNaN(error));

    public ComparedCurves Compared => new(Rows, Predicted, Observed, Bands);

    public static ScoredCurves OfTraining(IntervalModel model) =>
        new(model, model.Fitted, model.Observed) { IsTraining = true };

    /// <summary>The response, if there is one, is compared at the times that it shares with the prediction.</summary>
    public static ScoredCurves OfPrediction(IntervalModel model, Prediction prediction, IntervalCurves? response) =>
        new(model, prediction.Curves, Gaps.At(prediction.Curves.Times, response, prediction.Curves.Count))
        {
            Bands = prediction is { LowerBand: { } lower, UpperBand: { } upper } ? new(lower, upper) : null,
            Level = prediction.Level ?? double.NaN,
        };

    /// <summary>With the widest of its bands.</summary>
    public static ScoredCurves OfForecast(IntervalModel model, Forecast forecast)
    {
        var band = forecast.Bands.MaxBy(band => band.Level);
        return new(model, forecast.Curves, Gaps.At(forecast.Curves.Times, null, forecast.Curves.Count))
        {
            Bands = band is null ? null : new(band.Lower, band.Upper),
            Level = band?.Level ?? double.NaN,
        };
    }

    public bool IsObserved(int curve) => !double.IsNaN(CurveErrors[curve]);

    /// <summary>The curves that are new to the model, and those that it was fitted to.</summary>
    public (ScoredCurves New, ScoredCurves Training) SplitByTraining(IntervalCurves labels)
    {
        var values = Observed.Select(Model.Response.ToModelScale);
        bool[] wasFitted = Model.State.Summary.Digests.Value.Among(values, labels.InTimeBySeries());
        ScoredCurves Part(bool isTraining)
        {
            int[] curves = Array.FindAll(Arrays.Indices(Predicted.Count), i => wasFitted[i] == isTraining);
            return new(Model, Predicted.Subset(curves), Observed.Select(limit => limit.Rows(curves)))
            {
                Rows = Array.ConvertAll(curves, i => Rows[i]),
                IsTraining = isTraining,
                Bands = Bands?.Select(band => band.Subset(curves)),
                Level = Level,
            };
        }

        return (Part(isTraining: false), Part(isTraining: true));
    }

    public Score Score()
    {
        var baseline = Model.State.Frame.MeanCurves(Predicted.Times);
        var edges = Bands?.Select(band => new BandEdges(band.Lower, band.Upper));
        return IntervalFda.Score.Of(Predicted.Times, Observed, Predicted.Values, baseline, edges, Level);
    }

    /// <summary>One limit's observed less predicted values.</summary>
    public double[,] Residuals(int side) => Observed[side].Minus(Predicted.Values[side]);

    /// <summary>The share of one limit's observed values at a point that lie inside their band.</summary>
    public double CoverageAt(int side, int point)
    {
        var (observed, band) = (Observed[side], Bands![side]);
        bool IsInside(int curve) =>
            band.Lower[curve, point] <= observed[curve, point] && observed[curve, point] <= band.Upper[curve, point];
        var curves = Enumerable.Range(0, band.Count).Where(curve => !double.IsNaN(observed[curve, point]));
        return Descriptive.Mean(curves.Select(curve => IsInside(curve) ? 1.0 : 0));
    }

    private double RootMeanSquareError(int curve)
    {
        double lower = Errors.MeanSquare(Observed.Lower.Rows([curve]), Predicted.Lower.Rows([curve]));
        double upper = Errors.MeanSquare(Observed.Upper.Rows([curve]), Predicted.Upper.Rows([curve]));
        return Math.Sqrt((lower + upper) / 2);
    }
}
