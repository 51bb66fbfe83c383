using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>Gives a fit its confidence intervals and tests, and says why any are withheld.</summary>
internal static class Bootstrap
{
    /// <summary>The share of the progress that the intervals take; the tests take the rest.</summary>
    private const double IntervalShare = 0.2;

    public static BootstrapSummary Run(Design design, MethodFit fit, FitOptions options, Job job)
    {
        var equations = fit.TestEquations(design);
        var units = new SamplingUnits(design, equations);
        var withheld = new Withheld(fit.Frame.Predictors);
        var unshrunk = fit.Unshrunk(design, job.Cancellation);
        var replicates = unshrunk is null
            ? ReplicateFits.None(fit.Terms().Length)
            : new WildBootstrap(unshrunk, fit.Terms(), units, withheld).Run(options, job.Stage(0, IntervalShare));
        if (unshrunk is null)
        {
            withheld.AllIntervals($"the terms of {fit.Traits.Name} overlap and are shrunk, so none estimates a true " +
                $"β of its own. For intervals, drop {Opt.Method}, or use {Opt.Method:crm}.");
        }

        Hypothesis[] hypotheses = Hypotheses(fit), distinct = [.. hypotheses.Distinct()];
        Units[] ofTests = Array.ConvertAll(distinct, units.For);
        double[] pValues = PValues(equations, distinct, ofTests, withheld, options, job.Stage(IntervalShare, 1));
        string[] reasons = withheld.Messages();
        Array.ForEach(reasons, job.Warn);
        double[] tests = Array.ConvertAll(hypotheses, hypothesis => pValues[Array.IndexOf(distinct, hypothesis)]);
        return new(options.Bootstrap, replicates.Fits, design.Predictors.Length, tests)
        {
            Unshrunk = replicates.Unshrunk,
            TaggedWithheld = reasons,
            Units = [.. ofTests.Where((_, n) => double.IsFinite(pValues[n])).Select(x => x.Name).Distinct()],
        };
    }

    /// <summary>What a fit is tested for: no effect at all, none of each predictor, and none of each slope.</summary>
    public static Hypothesis[] Hypotheses(MethodFit fit) =>
    [
        new(),
        .. Arrays.Indices(fit.Frame.Predictors.Length).Select(m => new Hypothesis(m)),
        .. fit.Terms().Select(term => term.Test).OfType<Hypothesis>(),
    ];

    /// <summary>NaN where a test is withheld.</summary>
    private static double[] PValues(
        TestEquation[] equations, Hypothesis[] hypotheses, Units[] units, Withheld withheld, FitOptions options,
        Job job)
    {
        // A table holds finite numbers only.
        const double NoTest = -1;
        double PValue(int n, CancellationToken cancellation)
        {
            NestedRegression[] tested = [.. equations.Where(hypotheses[n].Concerns)
                .Select(equation => new NestedRegression(equation, hypotheses[n])).Where(x => x.HasTested)];
            var possible = Array.FindAll(tested, regression => !regression.IsCrowdedOut(units[n].Grouping));
            var test = new SignTest(possible.Where(x => !x.IsRounding(x.Residuals)), units[n]);
            return possible.Length == 0 && tested.Length > 0
                ? NoTest
                : test.PValue(options.Bootstrap, options.Seed, cancellation);
        }

        double[] pValues = job.Table("sign tests", hypotheses.Length, 1,
            (n, inner) => [units[n].Objection is null ? PValue(n, inner.Cancellation) : NoTest]);
        foreach (int n in Arrays.Indices(pValues.Length).Where(n => pValues[n] == NoTest))
        {
            withheld.Test(hypotheses[n].Predictor, units[n].Objection ??
                $"with {units[n].Name}, the other terms leave nothing to test on. " +
                $"Lower the basis size ({Opt.BasisSize}), or drop predictors.");
            pValues[n] = double.NaN;
        }
        return pValues;
    }
}
