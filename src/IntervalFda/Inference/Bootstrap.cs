using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Inference;

/// <summary>Refits to samples of whole observations, and tests each effect by permuting them.</summary>
internal static class Bootstrap
{
    /// <summary>The share of the progress that the refits take; the tests take the rest.</summary>
    private const double RefitShare = 0.8;

    public static BootstrapSummary Run(Design design, MethodFit fit, FitOptions options, Job job)
    {
        int replicates = options.Bootstrap, size = fit.Coefficients().Flat().Length;
        Capacity.Require((double)replicates * size, "The bootstrap fits", "Ask for fewer (--bootstrap).");
        var refit = fit.Refitter(design, job.Warn);
        var units = new SamplingUnits(design);
        units.Warn(job.Warn);
        SerialDependence.Warn(design, units.Finest, fit, job.Warn);
        if (fit.Solver == Estimator.Robust)
        {
            job.Warn("The tests use least squares, so wild curves can hide an effect from them. " +
                "Go by the confidence intervals, which are those of the robust fit.");
        }

        // A refit's own resamples follow from the fit's.
        string refits = Invariant($"refits after {fit.MonteCarlo?.Resamples ?? 0} resamples");
        double[] Refits(string unit, Grouping groups, Job stage) =>
            stage.Table($"{refits}, by {unit}", replicates, size, (r, inner) =>
            {
                int[] picks = Philox.Picks(options.Seed, Purpose.Bootstrap, r, 0, groups.Count, groups.Count);
                ulong seed = options.Seed + ((ulong)(r + 1) << 32);
                return refit(groups.CurvesOf(picks), seed, inner).ToRowMajorArray();
            });

        double firstShare = units.HasSeriesPredictors ? RefitShare / 2 : RefitShare;
        double[] fits = Refits("group", design.Groups, job.Stage(0, firstShare));
        if (units.HasSeriesPredictors)
        {
            var terms = fit.Terms().Where(term => units.GoesBySeries(term.Predictor));
            CopyTerms(fit, terms, Refits("series", units.Series, job.Stage(firstShare, RefitShare)), fits);
        }
        double[] pValues = PValues(design, fit, units, options, job.Stage(RefitShare, 1));
        return new(replicates, fits, design.Predictors.Length, pValues);
    }

    /// <summary>What a fit is tested for: no effect at all, none of each predictor, and none of each slope.</summary>
    public static Hypothesis[] Hypotheses(MethodFit fit) =>
    [
        new(),
        .. Arrays.Indices(fit.Frame.Predictors.Length).Select(m => new Hypothesis(m)),
        .. fit.Terms().Select(term => term.Test).OfType<Hypothesis>(),
    ];

    /// <summary>
    /// Each term's interval is read from its own rows alone, so they may come from different samples.
    /// </summary>
    private static void CopyTerms(MethodFit fit, IEnumerable<TermLayout> terms, double[] from, double[] to)
    {
        Matrix coefficients = fit.Coefficients();
        int columns = coefficients.ColumnCount, size = coefficients.RowCount * columns;
        foreach (var term in terms.Where(term => term.FirstRow is not null))
        {
            int length = term.Weights.Rows * columns;
            for (int start = term.FirstRow!.Value * columns; start < to.Length; start += size)
            {
                Array.Copy(from, start, to, start, length);
            }
        }
    }

    private static double[] PValues(Design design, MethodFit fit, SamplingUnits units, FitOptions options, Job job)
    {
        var equations = fit.TestEquations(design);
        Hypothesis[] hypotheses = Hypotheses(fit), distinct = [.. hypotheses.Distinct()];
        double[] results = job.Table("tests", distinct.Length, 2, (n, inner) =>
        {
            var test = new PermutationTest(equations, distinct[n], units.For(distinct[n]));
            return [test.PValue(options.Bootstrap, options.Seed, inner.Cancellation), test.IsCrowdedOut ? 1 : 0];
        });
        var tests = results.Chunk(2).Select(row => (PValue: row[0], IsCrowdedOut: row[1] == 1)).ToArray();
        if (tests.Any(test => test.IsCrowdedOut))
        {
            job.Warn($"With {units.Description}, some terms have no degrees of freedom left to be tested on, and " +
                "their p-value of 1 says nothing. Lower the basis size (--basis-size), or drop predictors.");
        }
        return Array.ConvertAll(hypotheses, hypothesis => tests[Array.IndexOf(distinct, hypothesis)].PValue);
    }
}
