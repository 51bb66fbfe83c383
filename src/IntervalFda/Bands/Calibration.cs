using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Files;

namespace IntervalFda.Bands;

/// <summary>All that bands need of the training data. No error in it can be traced to its curve.</summary>
/// <param name="Conformal">For conformal bands.</param>
/// <param name="Series">For adaptive bands, with lags.</param>
/// <param name="Groups">For adaptive bands, with several series or groups and no lags.</param>
/// <param name="Residuals">For the paper's bands, with MCM.</param>
/// <param name="UsualGaps">The gaps that the bands allow for.</param>
/// <param name="Steadier">See <see cref="Training.Steadier"/>. If there is one, the errors are its own.</param>
internal sealed record Calibration(
    Lazy<ConformalScores> Conformal, Lazy<SeriesStates?> Series, Lazy<GroupWidths?> Groups,
    Lazy<Limits<double[,]>?> Residuals, UsualGaps UsualGaps, MethodFit? Steadier)
{
    public static Calibration Of(MethodFit fit, bool keepsData, CancellationToken cancellation)
    {
        var (training, grid) = (fit.Training!, fit.Frame.Response.Smoother.Grid);
        var (history, steadier) = (training.History, training.Steadier.Get(cancellation));
        var calibrated = training with { HeldOut = (steadier?.Training ?? training).HeldOut };
        var heldOut = HeldOutErrors.Of(calibrated, grid, cancellation);
        return new(
            new(() => ConformalScores.Of(heldOut)),
            new(() => history is { HasLags: true } ? SeriesStates.Of(training, heldOut, keepsData) : null),
            new(() => history is { HasLags: false } ? GroupWidths.Of(history, heldOut.Errors) : null),
            new(() => fit.MonteCarlo is null ? null : McmBands.Residuals(training, grid, keepsData)),
            UsualGaps.Of(fit.Frame, training.Observed, training.Predictors), steadier);
    }

    public static Calibration Read(FieldReader file, MethodFit fit)
    {
        var (frame, points) = (fit.Frame, fit.Frame.Response.Grid.Count);
        var method = SteadierFit.MethodFor(fit);
        return new(
            new(ConformalScores.Read(file, points)),
            new(file.Flag() ? SeriesStates.Read(file, points) : null),
            new(file.Flag() ? GroupWidths.Read(file, points) : null),
            new(fit.MonteCarlo is null ? null : Limits.Of(_ => file.Curves(frame.Count, points))),
            UsualGaps.Read(file, frame),
            file.Flag() ? method.Read(file, frame.Response, frame.Predictors, frame.Count) : null);
    }

    public void Write(FieldWriter file)
    {
        Conformal.Value.Write(file);
        file.Optional(Series.Value, (series, to) => series.Write(to));
        file.Optional(Groups.Value, (groups, to) => groups.Write(to));
        if (Residuals.Value is { } residuals)
        {
            file.Limits(residuals);
        }
        UsualGaps.Write(file);
        file.Optional(Steadier, (fit, to) => fit.Write(to));
    }
}
