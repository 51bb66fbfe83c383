using System.Diagnostics;
using IntervalFda.Bases;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Files;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>MCM: the mean of B fits to curves drawn from the intervals, which an engine makes.</summary>
internal sealed class MonteCarloEstimator(MethodTraits traits) : LinearEstimator(traits, EquationSystem.Centres)
{
    /// <summary>The Monte Carlo error needs some whole fits, however few the model keeps.</summary>
    private const int FewestPilots = 256;

    /// <summary>A tolerance is first judged at this many resamples, and then at multiples of the step.</summary>
    private const int FirstStop = 1024, Step = 128;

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
        double refits = (double)options.Bootstrap * Math.Min(options.MostResamples, LinearFit.MostBootstrapResamples);
        return options.MostResamples / (options.MostResamples + refits);
    }

    public override Matrix NormalMatrix(Design design, Matrix z) => z.TransposeTimes(z) + DrawnDesign.Noise(design);

    /// <summary>What a fit would hand to its engine.</summary>
    public ResamplingProblem Problem(Design design, FitOptions options) =>
        DrawnDesign.Problem(design, new Tuner(design, options, default).Tune(this, options.Penalty), options.Seed);

    public override Estimate Refit(Design design, Recipe recipe, ulong seed, int resamples, Job job)
    {
        var problem = DrawnDesign.Problem(design, recipe, seed) with { Offsets = [0] };
        problem = PrecisionChoice.For(recipe.Precision, design, problem, resamples, job).Problem;
        var tally = new FitTally(problem, keep: 0);
        using var resampler = job.Engine.Prepare(problem);
        resampler.Advance(tally, resamples, null, job.Cancellation);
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
        int keep = Math.Min(options.MostResamples, Math.Max(options.Keep, FewestPilots));
        Capacity.Require(2.0 * keep * problem.FitSize, "The kept fits",
            "Keep fewer (--keep), or lower the basis size (--basis-size).");
        var precision = PrecisionChoice.For(options.Precision, design, problem, options.MostResamples, job);
        if (precision.Objection is { } objection)
        {
            job.Warn($"The resamples were made in double precision, since {objection}.");
        }
        problem = precision.Problem;
        var tally = new FitTally(problem, keep);
        var gauge = new MonteCarloError(design, problem, tally);
        using var resampler = job.Prepare(problem);
        var (error, elapsed) = Resample(resampler, tally, gauge, options, job);

        int kept = Math.Min(options.Keep, tally.Next);
        double[] fits = kept == keep ? tally.Kept : tally.Kept[..(kept * problem.FitSize)];
        var summary = new MonteCarloSummary(tally.Moments, fits, System.ForPivot(design, design.Means).C)
        {
            Error = error,
            ResponseDeviation = gauge.ResponseDeviation,
            Convergence = gauge.Convergence(),
            LowestRank = Math.Min(tally.LowestRank, design.Count - 1),
            Elapsed = elapsed,
            Notes = new(precision.Precision, precision.Difference),
        };
        return (Mean(design, problem, tally), summary);
    }

    /// <summary>Makes all B resamples, or as many as the tolerance needs.</summary>
    private static (double Error, TimeSpan Elapsed) Resample(
        IResampler resampler, FitTally tally, MonteCarloError gauge, FitOptions options, Job job)
    {
        int most = options.MostResamples;
        int until = options.Tolerance is null ? most : Math.Min(most, FirstStop);
        double allowed = options.Tolerance * gauge.ResponseDeviation ?? double.PositiveInfinity;
        double error;
        var clock = new Stopwatch();
        while (true)
        {
            double expected = tally.Next == 0 ? most : until;
            Action<int>? progress = job.Progress is null ? null : done => job.Progress(done / expected);
            clock.Start();
            resampler.Advance(tally, until, progress, job.Cancellation);
            clock.Stop();
            error = gauge.Error();
            if (error <= allowed || until == most)
            {
                break;
            }
            double needed = 1.02 * until * Math.Pow(error / allowed, 2);
            until = (int)Math.Min(most, Step * Math.Ceiling(needed / Step));
        }
        if (error > allowed)
        {
            job.Warn(
                Invariant($"After {most:N0} resamples the Monte Carlo error is ") +
                Invariant($"{error / gauge.ResponseDeviation:0.0e0} of the response's standard deviation, ") +
                Invariant($"above the tolerance of {options.Tolerance}. Allow more (--resamples)."));
        }
        return (error, clock.Elapsed);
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
}
