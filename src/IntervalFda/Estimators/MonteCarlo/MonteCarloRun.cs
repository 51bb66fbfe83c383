using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>The resamples of one problem, and what they came to.</summary>
/// <param name="Sample">The first of them, with their co-moments and the kept fits.</param>
/// <param name="All">All of them, with their variances at least.</param>
/// <param name="Error">See <see cref="MonteCarloSummary.Error"/>.</param>
/// <param name="Precision">In which they were made, and why.</param>
internal sealed record MonteCarloRun(FitTally Sample, FitTally All, double Error, PrecisionChoice Precision)
{
    /// <summary>A tolerance is first judged at this many resamples.</summary>
    private const int FirstStop = 1024;

    /// <summary>So many resamples give a standard deviation to within 1%, and co-moments slow a small fit.</summary>
    private const int EnoughForCoMoments = 10_000;

    public int Resamples => All.Next;

    /// <summary>
    /// Makes all of the plan's resamples, or as many as its tolerance needs. How a resample is made depends on its
    /// number alone, so a longer run repeats a shorter one and can go on from its checkpoint.
    /// </summary>
    public static MonteCarloRun Make(ResamplingProblem problem, MonteCarloError gauge, Plan plan, Job job)
    {
        int most = plan.MostResamples, keep = Math.Min(most, Math.Max(plan.Keep, MonteCarloError.FitsWanted));
        RequireRoom(problem, keep);
        var precision = PrecisionChoice.For(plan.Precision, problem, gauge, job);
        int sampled = problem.Offsets.Length == 1 ? int.MaxValue : WholeUnits(Math.Max(keep, EnoughForCoMoments));
        FitTally sample = new(problem, keep), all = sample;

        void Advance(int until, double expected)
        {
            while (all.Next < until)
            {
                all = all.Next == sampled ? sample.WithoutCoMoments() : all;
                int stop = new[] { until, sampled, precision.SingleUntil }.Where(end => end > all.Next).Min();
                using var resampler = job.Prepare(precision.ProblemAt(all.Next) with { Offsets = all.Moments.Offsets });
                Action<int>? progress = job.Progress is null ? null : done => job.Progress(done / expected);
                resampler.Advance(all, stop, progress, job.Cancellation);
            }
        }

        double allowed = plan.Tolerance * gauge.ResponseDeviation ?? double.PositiveInfinity;
        Advance(plan.Tolerance is null ? most : Math.Min(most, FirstStop), most);
        double error = gauge.Error(sample, all.Moments);
        while (error > allowed && all.Next < most)
        {
            int until = Math.Min(most, WholeUnits(Math.Min(most, 1.02 * all.Next * Math.Pow(error / allowed, 2))));
            Advance(until, until);
            error = gauge.Error(sample, all.Moments);
        }
        if (error > allowed)
        {
            job.Warn(
                Invariant($"After {most:N0} resamples the Monte Carlo error is ") +
                Invariant($"{error / gauge.ResponseDeviation:0.0e0} of the response's standard deviation, ") +
                Invariant($"above the tolerance of {plan.Tolerance}. Allow more ({Opt.Resamples})."));
        }
        return new(sample, all, error, precision);
    }

    public static void RequireRoom(ResamplingProblem problem, int keep) => Capacity.Require(
        2.0 * keep * problem.FitSize, "The kept fits",
        $"Keep fewer ({Opt.Keep}), or lower the basis size ({Opt.BasisSize}).");

    /// <summary>Rounds up to where a pause changes no bit.</summary>
    private static int WholeUnits(double resamples) => Tallies.Unit * (int)Math.Ceiling(resamples / Tallies.Unit);

    /// <summary>How many resamples to make, and how.</summary>
    /// <param name="MostResamples">All of them, unless there is a tolerance.</param>
    /// <param name="Keep">The fits that are wanted whole.</param>
    /// <param name="Precision">What is asked for.</param>
    /// <param name="Tolerance">See <see cref="FitOptions.Tolerance"/>.</param>
    internal sealed record Plan(int MostResamples, int Keep, Precision Precision, double? Tolerance = null);
}
