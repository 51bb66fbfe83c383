using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;

namespace IntervalFda.Estimators.Catalogue;

/// <summary>A penalised companion for a linear fit that comes close to passing through its training data.</summary>
internal static class SteadierFit
{
    /// <summary>
    /// Null unless the fit has a column for every second curve, and its training error is under half its held-out one.
    /// </summary>
    public static MethodFit? For(MethodFit fit, Design design, CancellationToken cancellation)
    {
        var training = fit.Training!;
        double Error(Limits<double[,]> predicted) => ErrorSums.Of(training.Observed, predicted).Mse;
        bool isCrowded = fit.Traits.Takes(Abilities.Bases) && fit.Equations.Any(e => 2 * e.Rank >= design.Count);
        if (!isCrowded || design.Groups.Count <= FoldPlan.FewestCurves ||
            2 * Error(training.Fitted.Get(cancellation)) >= Error(training.HeldOut.Get(cancellation)))
        {
            return null;
        }
        lock (design)
        {
            var (method, job) = (MethodFor(fit), Job.OnCpu(1, cancellation));
            var options = new FitOptions { Penalty = Penalty.Auto };
            var steadier = method.Fit(design, options, job);
            // With so few curves, the errors that chose λ are too small by luck.
            var heldOut = method.HeldOutOfTuning(design, options, job);
            return steadier with { Training = steadier.Training! with { HeldOut = new(heldOut) } };
        }
    }

    /// <summary>The fit's own, unless that resamples or is constrained.</summary>
    public static LinearEstimator MethodFor(MethodFit fit) =>
        (LinearEstimator)Methods.Of(fit.Traits.Takes(Abilities.Solvers) ? fit.Traits.Method : Method.Crm);
}
