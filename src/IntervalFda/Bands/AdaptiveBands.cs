using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// Bands whose half-width is a profile in time, times a width that belongs to the curve's series. With lags that width
/// follows the series from period to period, and without it is fixed.
/// </summary>
internal sealed class AdaptiveBands : IBandMaker
{
    public BandKind Kind => BandKind.Adaptive;

    public string Name => "adaptive";

    public bool OffersSimultaneous => false;

    public bool Replays => true;

    public bool IsUsualFor(MethodFit fit) => fit.Traits.Takes(Abilities.AdaptiveBands) && fit.History?.HasLags == true;

    public IntervalFdaException? Objection(MethodFit fit, double level)
    {
        int points = fit.Frame.Observed.Lower.Length - Gaps.Count(fit.Frame.Observed.Lower);
        int needed = Quantiles.SamplesNeeded(level);
        return points >= needed ? null : new(
            FormattableString.Invariant($"An adaptive band at level {level} needs {needed} training values, ") +
            $"and there are {points}. Lower the level (--level).");
    }

    public Workload Workload(MethodFit fit, int curves, int points) => default;

    public Limits<BandEdges> Edges(BandRequest request, Job job)
    {
        var fit = request.Fit;
        var residuals = fit.Frame.Residuals(fit.HeldOut(job.Cancellation), request.Times);
        var profiles = residuals.Select(Volatility.Profile);
        var widths = Widths(request, residuals, profiles, job.Warn);
        return Limits.Of(side =>
        {
            double[,] limit = request.Delivered[side];
            double[,] Edge(double sign) => Arrays.Create(limit.GetLength(0), request.Times.Length,
                (i, j) => limit[i, j] + sign * widths[side][i] * profiles[side][j]);
            return new BandEdges(Low: Edge(-1), High: Edge(1));
        });
    }

    /// <summary>For each limit and curve, the half-width in units of the profile.</summary>
    private static Limits<double[]> Widths(
        BandRequest request, Limits<double[,]> residuals, Limits<double[]> profiles, Action<string> warn)
    {
        var history = request.Fit.History;
        if (history is { HasLags: false })
        {
            return residuals.Zip(profiles, (errors, profile) => GroupWidths.Of(request, errors, profile, warn));
        }
        if (history is null && !OwnPast.HasLags(request.Predictors))
        {
            throw new InvalidOptionException(
                "Adaptive bands need a model with lags (--lag), or one of several series or groups (--period with " +
                "--id, --group). Refit so, or use --bands conformal.");
        }
        if (history is null)
        {
            warn("The model was saved without the state of its series, so adaptive bands start afresh with these " +
                "data. Give a long history, or fit the model again.");
        }
        double[] widths = new Replay(request, residuals, profiles).Widths();
        return new(widths, widths);
    }
}
