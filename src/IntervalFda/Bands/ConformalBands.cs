using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Bands;

/// <summary>Bands calibrated on the residuals of curves that the fit did not see.</summary>
internal sealed class ConformalBands : IBandMaker
{
    public BandKind Kind => BandKind.Conformal;

    public string Name => "conformal";

    public bool OffersSimultaneous => true;

    public bool IsUsualFor(MethodFit fit) => true;

    public IntervalFdaException? Objection(MethodFit fit, double level)
    {
        int curves = fit.Frame.Count, needed = Quantiles.SamplesNeeded(level);
        double highest = Math.Floor(1000.0 * curves / (curves + 1)) / 1000;
        return curves >= needed ? null : new(
            Invariant($"A conformal band at level {level} needs {needed} training curves, and there are {curves}. ") +
            Invariant($"They allow a level up to {highest} (--level)."));
    }

    public Workload Workload(MethodFit fit, int curves, int points) => default;

    public Limits<BandEdges> Edges(BandRequest request, Job job)
    {
        var (fit, level) = (request.Fit, request.Level);
        WarnIfDoubtful(fit, level, job.Warn);
        var residuals = fit.Frame.Residuals(fit.HeldOut(job.Cancellation), request.Times);
        var halfWidths = request.Simultaneous
            ? WholeCurves.HalfWidths(residuals.Select(Gaps.Borrow), level, job.Warn)
            : residuals.Select(limit => Pointwise(limit, level));
        return request.Delivered.Zip(
            halfWidths, (limit, half) => new BandEdges(Low: limit.MinusRow(half), High: limit.PlusRow(half)));
    }

    private static void WarnIfDoubtful(MethodFit fit, double level, Action<string> warn)
    {
        int needed = Quantiles.SamplesNeeded(level), points = fit.Frame.Response.Grid.Count;
        int thin = Arrays.Indices(points).Count(j => Gaps.Observed(fit.Frame.Observed.Lower, j).Count() < needed);
        if (thin > 0)
        {
            warn($"At {thin} of {points} times the response was observed in fewer than {needed} training curves, " +
                "so conformal bands may cover less than their level there.");
        }
        if (fit.IsUnstable)
        {
            warn($"The {fit.Traits.Name} model all but interpolates its training data, so its conformal " +
                "bands may cover less than their level. Fit with a penalty (--penalty auto).");
        }
    }

    private static double[] Pointwise(double[,] residuals, double level) => Array.ConvertAll(
        Arrays.Indices(residuals.GetLength(1)),
        j => Quantiles.Conformal([.. Gaps.Observed(residuals, j).Select(Math.Abs)], level));
}
