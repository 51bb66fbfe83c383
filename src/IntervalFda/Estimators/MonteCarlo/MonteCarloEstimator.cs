using System.Diagnostics;
using IntervalFda.Bases;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>MCM: the mean of B fits to curves drawn from the intervals, which an engine makes.</summary>
internal sealed class MonteCarloEstimator(MethodTraits traits) : LinearEstimator(traits, EquationSystem.Centres)
{
    /// <summary>The plain resamples beside fast ones are at least enough to say what those were worth.</summary>
    private const int FewestPlain = 32;

    public override bool FollowsPath => false;

    public override bool CanInterpolate => false;

    /// <summary>An automatic basis size counts as the default.</summary>
    public override Workload Workload(IntervalData data, FitOptions options)
    {
        int Size(IntervalCurves x) =>
            Math.Min(options.Variables.BasisOf(x).Size ?? BasisChoice.DefaultSize, x.Times.Length);
        var (response, predictors) = data;
        // A tolerance usually stops far short of its limit.
        double resamples = Math.Min(options.MostResamples, 0.1 / Math.Pow(options.Tolerance ?? 0, 2));
        int points = response.Times.Length + predictors.Sum(x => x.Times.Length);
        var work = Compute.Workload.OfResamples(
            resamples, response.Count, points, predictors.Sum(Size), Size(response));
        return work with { IsSingle = options.Precision == Precision.Single };
    }

    public override double ShareBeforeBootstrap(FitOptions options)
    {
        const double usualGain = 10;
        double each = Math.Min(options.MostResamples, LinearFit.MostBootstrapResamples);
        double refits = options.Bootstrap * each / (options.Fast ? usualGain : 1);
        return options.MostResamples / (options.MostResamples + refits);
    }

    public override Matrix NormalMatrix(Design design, Matrix z) => z.TransposeTimes(z) + DrawnDesign.Noise(design);

    /// <summary>What a fit would hand to its engine.</summary>
    public ResamplingProblem Problem(Design design, FitOptions options) =>
        DrawnDesign.Problem(design, new Tuner(design, options, default).Tune(this, options.Penalty), options.Seed);

    public override Estimate Refit(Design design, Recipe recipe, ulong seed, int resamples, Job job)
    {
        var problem = DrawnDesign.Problem(design, recipe, seed) with { Offsets = [0] };
        problem = recipe.IsFast ? FastProblem.Of(design, problem, job) : problem;
        problem = PrecisionChoice.For(recipe.Precision, design, problem, resamples, job).Problem;
        var tally = job.Engine.Tally(problem, resamples, keep: 0, job.Cancellation);
        return Mean(design, problem, tally);
    }

    public override MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves)
    {
        var fit = base.Read(file, response, predictors, curves);
        int rows = fit.Coefficients().RowCount;
        int[] offsets = DrawnDesign.Offsets(response, predictors);
        return fit with { MonteCarlo = MonteCarloSummary.Read(file, rows, response.Basis.Size, offsets) };
    }

    protected override (Estimate Estimate, MonteCarloSummary? Resampling) Solve(
        Design design, Recipe recipe, FitOptions options, Job job)
    {
        var problem = DrawnDesign.Problem(design, recipe, options.Seed);
        var gauge = new MonteCarloError(design, problem);
        var (main, plain, elapsed) = options.Fast
            ? RunFast(design, problem, gauge, options, job)
            : RunPlain(design, problem, gauge, options, job);
        if (main.Precision.Objection is { } objection)
        {
            job.Warn($"The resamples were made in double precision, since {objection}.");
        }

        var notes = new ResamplingNotes(main.Precision.Precision, main.Precision.Difference);
        if (options.Fast)
        {
            notes = notes with { FastResamples = main.Resamples, PlainEquivalent = PlainEquivalent(main, plain) };
        }
        int kept = Math.Min(options.Fast ? options.PlainBesideFast : options.Keep, plain.Tally.Next);
        int length = kept * problem.FitSize;
        double[] fits = length == plain.Tally.Kept.Length ? plain.Tally.Kept : plain.Tally.Kept[..length];
        var summary = new MonteCarloSummary(plain.Tally.Moments, fits, System.ForPivot(design, design.Means).C)
        {
            Error = main.Error,
            ResponseDeviation = main.ResponseDeviation,
            Convergence = gauge.Convergence(main.Tally),
            LowestRank = Math.Min(Math.Min(main.Tally.LowestRank, plain.Tally.LowestRank), design.Count - 1),
            Elapsed = elapsed,
            Notes = notes,
        };
        return (Mean(design, problem, main.Tally), summary);
    }

    private static RunPair RunPlain(
        Design design, ResamplingProblem problem, MonteCarloError gauge, FitOptions options, Job job)
    {
        var plan = new MonteCarloRun.Plan(options.MostResamples, options.Keep, options.Precision, options.Tolerance);
        var run = MonteCarloRun.Make(design, problem, gauge, plan, job);
        return new(run, run, run.Elapsed);
    }

    /// <summary>Its time includes the pilots and the plain resamples, as a fair comparison needs.</summary>
    private static RunPair RunFast(
        Design design, ResamplingProblem problem, MonteCarloError gauge, FitOptions options, Job job)
    {
        long start = Stopwatch.GetTimestamp();
        int most = options.MostResamples, count = Math.Max(FewestPlain, options.PlainBesideFast);
        double share = count / (count + (double)most);
        var plainPlan = new MonteCarloRun.Plan(count, count, options.Precision);
        var plain = MonteCarloRun.Make(design, problem, gauge, plainPlan, job.Stage(0, share));
        var fastPlan = new MonteCarloRun.Plan(most, Keep: 0, options.Precision, options.Tolerance);
        var fastProblem = FastProblem.Of(design, problem, job);
        var fast = MonteCarloRun.Make(design, fastProblem, gauge, fastPlan, job.Stage(share, 1));
        return new(fast, plain, Stopwatch.GetElapsedTime(start));
    }

    /// <summary>Predictors of no width leave nothing to draw, and then one fast resample is the answer.</summary>
    private static double PlainEquivalent(MonteCarloRun fast, MonteCarloRun plain)
    {
        const double onlyRounding = 1e18;
        double equivalent = plain.Resamples * Math.Pow(plain.Error / fast.Error, 2);
        return fast.Error == 0 || equivalent > onlyRounding ? double.PositiveInfinity : equivalent;
    }

    private Estimate Mean(Design design, ResamplingProblem problem, FitTally tally)
    {
        int columns = problem.Columns;
        Matrix mean = Matrices.FromRowMajor(tally.Moments.Mean, columns + 2, problem.Response.Size);
        Matrix slopes = mean.Rows(Arrays.Indices(columns));
        var pivot = System.ForPivot(design, design.Means);
        if (design.IsScalar)
        {
            // The classical intercept is the mean of the resamples' intercepts.
            pivot = pivot with { C = pivot.C.Select(c => c + mean.Rows([columns]) + pivot.Z.Lower.Times(slopes)) };
        }
        return new(System, pivot, [slopes]);
    }

    /// <param name="Main">Gives the estimate and its error.</param>
    /// <param name="Plain">Gives the spread and the kept fits. It is the same run unless that is a fast one.</param>
    /// <param name="Elapsed">The time of both.</param>
    private sealed record RunPair(MonteCarloRun Main, MonteCarloRun Plain, TimeSpan Elapsed);
}
