using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Bands;

/// <summary>Bands calibrated on the residuals of curves that the fit did not see.</summary>
internal sealed class ConformalBands : CalibratedBands
{
    public override BandKind Kind => BandKind.Conformal;

    public override string Name => "conformal";

    public override bool OffersSimultaneous => true;

    public override IntervalFdaException? Objection(MethodFit fit, double level)
    {
        int curves = fit.Frame.Count, needed = Quantiles.SamplesNeeded(level);
        double highest = Math.Floor(1000.0 * curves / (curves + 1)) / 1000;
        return curves >= needed ? null : new(
            Invariant($"A conformal band at level {level} needs {needed} training curves, and there are {curves}. ") +
            Invariant($"They allow a level up to {highest} ({Opt.Level}).") +
            (fit.MonteCarlo is null
                ? ""
                : $" The paper's bands ({Opt.Bands:mcm}) need fewer, but are not calibrated."));
    }

    public override Limits<PredictionScale> Scales(Calibration calibration) =>
        calibration.HeldOut.Get().Conformal.Value.Scales;

    protected override Limits<double[,]> HalfWidths(BandRequest request, Action<string> warn)
    {
        var (scores, level) = (request.Calibration.HeldOut.Get().Conformal.Value, request.Level);
        var (atTimes, scales) = request.Simultaneous
            ? (scores.WholeCurves.HalfWidths(level, warn), Limits.Of(_ => PredictionScale.Flat))
            : (scores.AtTimes.Select(limit => ConformalScores.HalfWidths(limit, level)),
                scores.Scales.Select(scale => scale.ForLevel(level)));
        return Limits.Of(side => Product(request, side, _ => 1, atTimes[side], scales[side]));
    }
}
