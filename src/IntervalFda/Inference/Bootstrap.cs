using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>Refits to samples of whole observations, and tests each effect by permuting them.</summary>
internal static class Bootstrap
{
    public static BootstrapSummary Run(Design design, MethodFit fit, FitOptions options, Job job)
    {
        int replicates = options.Bootstrap, size = fit.Coefficients().Flat().Length;
        Capacity.Require((double)replicates * size, "The bootstrap fits", "Ask for fewer (--bootstrap).");
        var refit = fit.Refitter(design, job.Warn);
        if (design.Periods is not null)
        {
            job.Warn(
                "The bootstrap and its tests treat curves as independent, and these follow each other in time: " +
                "read them with caution.");
        }
        if (fit.Solver == Estimator.Robust)
        {
            job.Warn("The tests use least squares, so wild curves can hide an effect from them. " +
                "Go by the confidence intervals, which are those of the robust fit.");
        }

        var fits = new double[replicates * size];
        job.Stage(0, 0.8).Each(replicates, (r, inner) =>
        {
            int[] rows = Philox.Picks(options.Seed, Purpose.Bootstrap, r, 0, design.Count, design.Count);
            ulong seed = options.Seed + ((ulong)(r + 1) << 32);
            refit(rows, seed, inner).ToRowMajorArray().CopyTo(fits, r * size);
            return r;
        });
        return new(replicates, fits, design.Predictors.Length, PValues(design, fit, options, job.Stage(0.8, 1)));
    }

    /// <summary>What a fit is tested for: no effect at all, none of each predictor, and none of each slope.</summary>
    public static Hypothesis[] Hypotheses(MethodFit fit) =>
    [
        new(),
        .. Arrays.Indices(fit.Frame.Predictors.Length).Select(m => new Hypothesis(m)),
        .. fit.Terms().Select(term => term.Test).OfType<Hypothesis>(),
    ];

    private static double[] PValues(Design design, MethodFit fit, FitOptions options, Job job)
    {
        var equations = fit.TestEquations(design);
        Hypothesis[] hypotheses = Hypotheses(fit), distinct = [.. hypotheses.Distinct()];
        var results = job.Each(distinct.Length, (n, inner) =>
        {
            var test = new PermutationTest(equations, distinct[n]);
            return (PValue: test.PValue(options.Bootstrap, options.Seed, inner.Cancellation), test.IsCrowdedOut);
        });
        if (results.Any(result => result.IsCrowdedOut))
        {
            job.Warn($"With {design.Count} curves, some terms have no degrees of freedom left to be tested on, and " +
                "their p-value of 1 says nothing. Lower the basis size (--basis-size), or drop predictors.");
        }
        return Array.ConvertAll(hypotheses, hypothesis => results[Array.IndexOf(distinct, hypothesis)].PValue);
    }
}
