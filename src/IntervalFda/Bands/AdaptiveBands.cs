using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// Bands whose half-width is a profile in time, times a width that belongs to the curve's series. With lags that width
/// follows the series from period to period, and without it is fixed.
/// </summary>
internal sealed class AdaptiveBands : CalibratedBands
{
    public override BandKind Kind => BandKind.Adaptive;

    public override string Name => "adaptive";

    public override bool OffersSimultaneous => false;

    public override bool Replays => true;

    public override IntervalFdaException? Objection(MethodFit fit, double level)
    {
        long points = (long)fit.Frame.Count * fit.Frame.Response.Grid.Count;
        int needed = Quantiles.SamplesNeeded(level);
        return points >= needed ? null : new(
            FormattableString.Invariant($"An adaptive band at level {level} needs {needed} training values, ") +
            $"and there are {points}. Lower the level ({Opt.Level}).");
    }

    public override Limits<PredictionScale> Scales(Calibration calibration) =>
        calibration.HeldOut.Get().Series.Value?.Shape.Scales ?? Limits.Of(_ => PredictionScale.Flat);

    protected override Limits<double[,]> HalfWidths(BandRequest request, Action<string> warn)
    {
        var heldOut = request.Calibration.HeldOut.Get();
        if (heldOut.Groups.Value is { } groups)
        {
            var ofCurves = groups.Widths(request.Labels, request.Level, warn);
            return Limits.Of(
                side => Product(request, side, i => ofCurves[side][i], groups.Profiles[side], PredictionScale.Flat));
        }
        var series = heldOut.Series.Value ?? Afresh(request, warn);
        double[] widths = new Replay(series, request).Widths();
        var (profiles, scales) = (series.Shape.Profiles, series.Shape.ScalesAt(request.Level));
        return Limits.Of(side => Product(request, side, i => widths[i], profiles[side], scales[side]));
    }

    /// <summary>The first release's files hold their training curves, but not whether those had lags.</summary>
    private static SeriesStates Afresh(BandRequest request, Action<string> warn)
    {
        if (request.Fit.Training is not { } training || !OwnPast.HasLags(request.Predictors))
        {
            throw new InvalidOptionException(
                $"Adaptive bands need a model with lags ({Opt.Lag}), or one of several series or groups " +
                $"({Opt.Period} with {Opt.Id}, {Opt.Group}). Refit so, or use {Opt.Bands:conformal}.");
        }
        warn("The model was saved without the state of its series, so adaptive bands start afresh with these " +
            "data. Give a long history, or fit the model again.");
        var heldOut = HeldOutErrors.Of(training, request.Fit.Frame.Response.Smoother.Grid, default);
        return SeriesStates.Of(training, heldOut, keepsEveryPeriod: false);
    }
}
