using IntervalFda.Bands;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>
/// All that a model knows. What it needs of its training data is read from its file, or else is learnt from those data
/// when it is first wanted.
/// </summary>
internal sealed record ModelState(
    MethodFit Fit, ulong Seed, BackendInfo Backend, IReadOnlyDictionary<string, string> Metadata)
{
    /// <summary>Whether its file holds the training response and ids.</summary>
    public bool KeepsData { get; init; }

    public BootstrapSummary? Bootstrap { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Extents Extents
    {
        get => field ??= Extents.Around(Frame, Training.Observed);
        init;
    }

    public TrainingSummary Summary
    {
        get => field ??= TrainingSummary.Of(this);
        init;
    }

    public Calibration Calibration
    {
        get => field ??= Calibration.Of(Fit, KeepsData);
        init;
    }

    /// <summary>Null without lags, and for an older file, which lacks the predictors to measure them with.</summary>
    public Deferred<ForecastErrors?> ForecastErrors
    {
        get => field ??= new(cancellation => Fit is { HasLags: true, Training.Predictors: { } predictors }
            ? Forecasts.ForecastErrors.Of(Fit, predictors, cancellation)
            : null);
        init;
    }

    public required CurveRecipe Recipe { get; init; }

    /// <summary>Each predictor's lag, or 0.</summary>
    public int[] Lags => Array.ConvertAll(Recipe.Predictors, x => x.Lag?.Periods ?? 0);

    public ModelFrame Frame => Fit.Frame;

    /// <summary>The predictors that it uses at later times than the one that it predicts.</summary>
    public string[] LaterTimes()
    {
        // A linear method takes every predictor as a whole curve.
        bool takesWholeCurves = Fit.Summaries is [] || Array.Exists(Fit.Summaries, term => term.UsesLaterTimes);
        bool GoesOn(ModelVariable x, int m) =>
            Lags[m] == 0 && !x.IsScalar && !x.IsConstant && x.Grid[^1] > Frame.Response.Grid[0];
        return takesWholeCurves && !Frame.Response.IsScalar
            ? [.. Frame.Predictors.Where(GoesOn).Select(x => x.Name)]
            : [];
    }

    /// <exception cref="IntervalFdaException">The model was saved without them.</exception>
    public Training Training => Fit.Training ?? throw new IntervalFdaException(
        "The model was saved without its training data, so it has no fitted curves or residuals. " +
        $"Predict those data, or fit again and keep them ({Opt.KeepData}).");

    /// <summary>As they are delivered: on the original scale, within bounds, and with crossed limits swapped.</summary>
    public IntervalCurves FittedCurves()
    {
        var response = Frame.Response;
        var values = Training.Fitted.Get().Ordered().Select(response.ToOriginalScale).Within(Extents.Bounds);
        return new(response.Name, response.Smoother.Grid, values, response.IsScalar) { Ids = Training.Ids };
    }

    /// <summary>Does all the slow work that saving needs.</summary>
    public void Prepare(CancellationToken cancellation)
    {
        Summary.WidthRatio.Get(cancellation);
        Calibration.HeldOut.Get(cancellation);
        ForecastErrors.Get(cancellation)?.Growth.Get(cancellation);
    }
}
