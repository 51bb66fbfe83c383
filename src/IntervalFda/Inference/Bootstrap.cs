using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Model;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

internal static class Bootstrap
{
    /// <summary>
    /// MCM is refitted with its own B, up to this. Its draws can vary a fit thirty times more than the sampling of
    /// curves does, so with few resamples a standard error would be mostly their noise.
    /// </summary>
    public const int MostResamples = 10_000;

    public static BootstrapSummary Run(Design design, Recipe recipe, FitOptions options, int resamples, Job job)
    {
        int replicates = options.Bootstrap;
        int columns = design.Columns(recipe.Method);
        int size = (columns * recipe.Tuning.Length + 2) * design.Metric.RowCount;
        Capacity.Require((double)replicates * size, "The bootstrap fits", "Ask for fewer (--bootstrap).");
        if (!recipe.IsRegularised && 0.632 * design.Count < columns + 4)
        {
            job.Warn(
                $"A bootstrap sample has too few distinct curves for {columns} columns, so its confidence intervals " +
                "are unreliable. Lower the basis size (--basis-size).");
        }
        if (design.Periods is not null)
        {
            job.Warn(
                "The bootstrap and its tests treat curves as independent, and these follow each other in time: " +
                "read them with caution.");
        }

        if (recipe.Estimator == Estimator.Robust)
        {
            job.Warn("The tests use least squares, so wild curves can hide an effect from them. " +
                "Go by the confidence intervals, which are those of the robust fit.");
        }

        var fits = new double[replicates * size];
        job.Stage(0, 0.8).Each(replicates, (r, inner) =>
        {
            var sample = design.Subset(Philox.Picks(options.Seed, Purpose.Bootstrap, r, 0, design.Count, design.Count));
            ulong seed = options.Seed + ((ulong)(r + 1) << 32);
            var estimate = Fitting.Refit(sample, recipe, seed, Math.Min(resamples, MostResamples), inner);
            estimate.Stacked().ToRowMajorArray().CopyTo(fits, r * size);
            return r;
        });
        double[] tests = Tests(design, recipe.Method, options, job.Stage(0.8, 1));
        return new(replicates, fits, design.Predictors.Length, tests);
    }

    /// <summary>In the order of <see cref="BootstrapSummary.Tests"/>.</summary>
    private static double[] Tests(Design design, Method method, FitOptions options, Job job)
    {
        Hypothesis[] each = Array.ConvertAll(Arrays.Indices(design.Predictors.Length), m => new Hypothesis(m));
        var slopes = method.SharesSlopes() ? each : method.Equations().SelectMany(equation =>
            equation.Inputs.SelectMany(part => each.Select(whole => whole with { Equation = equation, Part = part })));
        Hypothesis[] hypotheses = [new(), .. each, .. slopes];
        var distinct = hypotheses.Distinct().ToArray();
        var results = job.Each(distinct.Length, (n, inner) =>
        {
            var test = new PermutationTest(design, method, distinct[n]);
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
