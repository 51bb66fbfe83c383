using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>All that bands need of the training data. No error in it can be traced to its curve.</summary>
/// <param name="HeldOut">For calibrated bands. It takes refits, which the paper's bands do without.</param>
/// <param name="Residuals">For the paper's bands, with MCM.</param>
/// <param name="UsualGaps">The gaps that the bands allow for.</param>
internal sealed record Calibration(
    Deferred<HeldOutWidths> HeldOut, Lazy<Limits<double[,]>?> Residuals, UsualGaps UsualGaps)
{
    public static Calibration Of(MethodFit fit, bool keepsData)
    {
        var (training, grid) = (fit.Training!, fit.Frame.Response.Smoother.Grid);
        return new(
            new(cancellation => HeldOutWidths.Of(training, grid, keepsData, cancellation)),
            new(() => fit.MonteCarlo is null ? null : McmBands.Residuals(training, grid, keepsData)),
            UsualGaps.Of(fit.Frame, training.Observed, training.Predictors));
    }

    public static Calibration Read(FieldReader file, MethodFit fit)
    {
        var (frame, points) = (fit.Frame, fit.Frame.Response.Grid.Count);
        var conformal = ConformalScores.Read(file, points);
        var series = file.Flag() ? SeriesStates.Read(file, points) : null;
        var groups = file.Flag() ? GroupWidths.Read(file, points) : null;
        Limits<double[,]>? residuals = fit.MonteCarlo is null ? null : Limits.Of(_ => file.Curves(frame.Count, points));
        var gaps = UsualGaps.Read(file, frame);
        var method = SteadierFit.MethodFor(fit);
        var steadier = file.Flag() ? method.Read(file, frame.Response, frame.Predictors, frame.Count) : null;
        return new(new(new HeldOutWidths(new(conformal), new(series), new(groups), steadier)), new(residuals), gaps);
    }

    public void Write(FieldWriter file)
    {
        var heldOut = HeldOut.Get();
        heldOut.Conformal.Value.Write(file);
        file.Optional(heldOut.Series.Value, (series, to) => series.Write(to));
        file.Optional(heldOut.Groups.Value, (groups, to) => groups.Write(to));
        if (Residuals.Value is { } residuals)
        {
            file.Limits(residuals);
        }
        UsualGaps.Write(file);
        file.Optional(heldOut.Steadier, (fit, to) => fit.Write(to));
    }
}

/// <summary>What held-out errors say of the width of each kind of calibrated band.</summary>
/// <param name="Conformal">For conformal bands.</param>
/// <param name="Series">For adaptive bands, with lags.</param>
/// <param name="Groups">For adaptive bands, with several series or groups and no lags.</param>
/// <param name="Steadier">See <see cref="Training.Steadier"/>. If there is one, the errors are its own.</param>
internal sealed record HeldOutWidths(
    Lazy<ConformalScores> Conformal, Lazy<SeriesStates?> Series, Lazy<GroupWidths?> Groups, MethodFit? Steadier)
{
    public static HeldOutWidths Of(Training training, double[] grid, bool keepsData, CancellationToken cancellation)
    {
        var (history, steadier) = (training.History, training.Steadier.Get(cancellation));
        var calibrated = training with { HeldOut = (steadier?.Training ?? training).HeldOut };
        var heldOut = HeldOutErrors.Of(calibrated, grid, cancellation);
        return new(
            new(() => ConformalScores.Of(heldOut)),
            new(() => history is { HasLags: true } ? SeriesStates.Of(training, heldOut, keepsData) : null),
            new(() => history is { HasLags: false } ? GroupWidths.Of(history, heldOut.Errors) : null),
            steadier);
    }
}
