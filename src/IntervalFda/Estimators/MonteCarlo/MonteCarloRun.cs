using System.Diagnostics;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>The resamples of one problem, and what they came to.</summary>
/// <param name="Tally">Their moments, and the first few whole.</param>
/// <param name="Error">See <see cref="MonteCarloSummary.Error"/>.</param>
/// <param name="ResponseDeviation">What a tolerance is a share of.</param>
/// <param name="Elapsed">The time that the engine took.</param>
/// <param name="Precision">In which they were made, and why.</param>
internal sealed record MonteCarloRun(
    FitTally Tally, double Error, double ResponseDeviation, TimeSpan Elapsed, PrecisionChoice Precision)
{
    /// <summary>The Monte Carlo error needs some whole fits, however few the model keeps.</summary>
    private const int FewestKept = 256;

    /// <summary>A tolerance is first judged at this many resamples, and then at multiples of the step.</summary>
    private const int FirstStop = 1024, Step = 128;

    public int Resamples => Tally.Next;

    /// <summary>Makes all of the plan's resamples, or as many as its tolerance needs.</summary>
    public static MonteCarloRun Make(
        Design design, ResamplingProblem problem, MonteCarloError gauge, Plan plan, Job job)
    {
        int most = plan.MostResamples;
        int keep = Math.Min(most, Math.Max(plan.Keep, FewestKept));
        Capacity.Require(2.0 * keep * problem.FitSize, "The kept fits",
            "Keep fewer (--keep), or lower the basis size (--basis-size).");
        var precision = PrecisionChoice.For(plan.Precision, design, problem, most, job);
        var tally = new FitTally(problem, keep);
        using var resampler = job.Prepare(precision.Problem);

        int until = plan.Tolerance is null ? most : Math.Min(most, FirstStop);
        double deviation = MonteCarloError.ResponseDeviation(design);
        double allowed = plan.Tolerance * deviation ?? double.PositiveInfinity;
        double error;
        var clock = new Stopwatch();
        while (true)
        {
            double expected = tally.Next == 0 ? most : until;
            Action<int>? progress = job.Progress is null ? null : done => job.Progress(done / expected);
            clock.Start();
            resampler.Advance(tally, until, progress, job.Cancellation);
            clock.Stop();
            error = gauge.Error(tally);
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
                Invariant($"After {plan.MostResamples:N0} resamples the Monte Carlo error is ") +
                Invariant($"{error / deviation:0.0e0} of the response's standard deviation, ") +
                Invariant($"above the tolerance of {plan.Tolerance}. Allow more (--resamples)."));
        }
        return new(tally, error, deviation, clock.Elapsed, precision);
    }

    /// <summary>How many resamples to make, and how.</summary>
    /// <param name="MostResamples">All of them, unless there is a tolerance.</param>
    /// <param name="Keep">The fits that are wanted whole.</param>
    /// <param name="Precision">What is asked for.</param>
    /// <param name="Tolerance">See <see cref="FitOptions.Tolerance"/>.</param>
    internal sealed record Plan(int MostResamples, int Keep, Precision Precision, double? Tolerance = null);
}
