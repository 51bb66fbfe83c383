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
    /// <summary>
    /// Beside fast resamples, plain ones give the spread of the fits and say what the fast ones were worth. There are
    /// B of them within these bounds, or more if more are kept.
    /// </summary>
    private const int FewestPlain = 32, EnoughPlain = 1000;

    public override bool FollowsPath => false;

    /// <summary>An automatic basis size counts as the default.</summary>
    public override Workload Workload(IntervalData data, FitOptions options)
    {
        int Size(IntervalCurves x) =>
            Math.Min(options.Variables.BasisOf(x).Size ?? BasisChoice.DefaultSize, x.Times.Length);
        var (response, predictors) = data;
        // A tolerance usually stops far short of its limit.
        double usualVariance = options.Fast ? 0.005 : 0.1;
        double resamples = Math.Min(options.MostResamples, usualVariance / Math.Pow(options.Tolerance ?? 0, 2));
        resamples += options.Fast ? PlainBeside((int)resamples, options) : 0;
        int points = response.Times.Length + predictors.Sum(x => x.Times.Length);
        var work = Compute.Workload.OfResamples(
            resamples, response.Count, points, predictors.Sum(Size), Size(response));
        return work with { IsSingle = options.Precision != Precision.Double };
    }

    /// <summary>The bootstrap makes no resamples, so it takes little of the time.</summary>
    public override Matrix NormalMatrix(Design design, Matrix z) => z.TransposeTimes(z) + DrawnDesign.Noise(design);

    /// <summary>What a fit would hand to its engine.</summary>
    public ResamplingProblem Problem(Design design, FitOptions options) =>
        DrawnDesign.Problem(design, new Tuner(design, options, default).Tune(this, options.Penalty), options.Seed);

    public override Estimate Refit(Design design, Recipe recipe, ulong seed, int resamples, Job job)
    {
        var problem = DrawnDesign.Problem(design, recipe, seed) with { Offsets = [0] };
        problem = recipe.ControlWeights is { } weights ? problem.Controlled().Weighted(weights) : problem;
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
        var (start, earlierStartUp) = (Stopwatch.GetTimestamp(), job.Engine.StartUp);
        var (main, plain, weights) = options.Fast
            ? RunFast(problem, design.Metric, gauge, options, job)
            : RunPlain(problem, gauge, options, job);
        TimeSpan startUp = job.Engine.StartUp, elapsed = Stopwatch.GetElapsedTime(start) - (startUp - earlierStartUp);
        if (options.Precision == Precision.Single && (main.Precision.Objection ?? plain.Precision.Objection) is { } why)
        {
            string which = main.Precision.Objection is null ? "kept fits" : "resamples";
            job.Warn($"The {which} were made in double precision, since {why}.");
        }

        double[] fits = plain.Sample.Kept;
        int length = Math.Min(options.PlainBesideFast, plain.Sample.KeptCount) * problem.FitSize;
        Array.Resize(ref fits, length);
        var summary = new MonteCarloSummary(plain.Sample.Moments, fits, System.ForPivot(design, design.Means).C)
        {
            Error = main.Error,
            ResponseDeviation = gauge.ResponseDeviation,
            Convergence = gauge.Convergence(main.Sample, main.All.Moments),
            LowestRank = Math.Min(Math.Min(main.All.LowestRank, plain.All.LowestRank), design.Count - 1),
            Elapsed = elapsed,
            StartUp = startUp,
            Notes = Notes(main, plain, options),
            ControlWeights = weights,
        };
        return (Mean(design, problem, main.All), summary);
    }

    private static Runs RunPlain(ResamplingProblem problem, MonteCarloError gauge, FitOptions options, Job job)
    {
        var plan = new MonteCarloRun.Plan(options.MostResamples, options.Keep, options.Precision, options.Tolerance);
        var run = MonteCarloRun.Make(problem, gauge, plan, job);
        return new(run, run, null);
    }

    /// <summary>The fast resamples come first, since a tolerance may leave few plain ones to be made.</summary>
    private static Runs RunFast(
        ResamplingProblem problem, Matrix metric, MonteCarloError gauge, FitOptions options, Job job)
    {
        MonteCarloRun.RequireRoom(problem, options.PlainBesideFast);
        int most = options.MostResamples;
        double share = most / ((double)most + PlainBeside(most, options));
        var controlled = problem.Controlled();
        var weights = ControlPilot.Weights(controlled, metric, job);
        var plan = new MonteCarloRun.Plan(most, Keep: 0, options.Precision, options.Tolerance);
        var fast = MonteCarloRun.Make(controlled.Weighted(weights), gauge, plan, job.Stage(0, share));

        // What rules single precision out lies in the design, which the plain resamples share.
        var precision = fast.Precision.Objection is null ? options.Precision : Precision.Double;
        plan = new(PlainBeside(fast.Resamples, options), options.PlainBesideFast, precision);
        return new(fast, MonteCarloRun.Make(problem, gauge, plan, job.Stage(share, 1)), weights);
    }

    private static int PlainBeside(int fast, FitOptions options) =>
        Math.Max(options.PlainBesideFast, Math.Clamp(fast, FewestPlain, EnoughPlain));

    private static ResamplingNotes Notes(MonteCarloRun main, MonteCarloRun plain, FitOptions options)
    {
        var notes = main.Resamples <= main.Precision.SingleUntil
            ? new ResamplingNotes(Precision.Single, main.Precision.Difference)
            : new ResamplingNotes(Precision.Double, options.Precision == Precision.Single ? 0 : null);
        return notes with
        {
            Resamples = main.Resamples,
            PlainEquivalent = options.Fast ? PlainEquivalent(main, plain) : null,
        };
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
    /// <param name="Weights">Of a fast run's controls.</param>
    private sealed record Runs(MonteCarloRun Main, MonteCarloRun Plain, ControlWeights? Weights);
}
