using System.Numerics;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>
/// Which of a problem's resamples single precision is good enough for, by a pilot made in both precisions. The CPU
/// makes it if it can, so that all back ends choose alike.
/// </summary>
/// <param name="Problem">Whitened, unless all are made in double precision.</param>
/// <param name="SingleUntil">The first resample that is made in double precision.</param>
internal sealed record PrecisionChoice(ResamplingProblem Problem, int SingleUntil)
{
    private const int Pilots = 16;

    /// <summary>A quarter of the 1e-4 that is promised, since new curves may lie further out than these.</summary>
    private const double MostDifference = 2.5e-5;

    /// <summary>The squared rounding of a plain fit, as a share of the fits' variance, which it adds to.</summary>
    private const double MostShareOfVariance = 1e-4;

    /// <summary>How much of the Monte Carlo error the rounding may come to when the choice is automatic.</summary>
    private const double MostShareOfError = 0.1;

    /// <summary>Of the pilot: see <see cref="MonteCarloSummary.PrecisionDifference"/>.</summary>
    public double Difference { get; private init; }

    /// <summary>Why single precision will not do at all, if it was tried.</summary>
    public string? Objection { get; private init; }

    public static PrecisionChoice For(Precision wanted, ResamplingProblem problem, MonteCarloError gauge, Job job)
    {
        PrecisionChoice InDouble(string? objection) => new(problem, 0) { Objection = objection };

        if (wanted == Precision.Double)
        {
            return InDouble(null);
        }
        if (!job.Engine.HasSinglePrecision)
        {
            return InDouble($"the {job.Engine.Info.Name} back end has no other");
        }
        if (Whitening.Of(problem) is not { } whitening)
        {
            return InDouble("the design is too near to deficient rank, as when predictors are collinear");
        }

        var single = problem with { Whitening = whitening };
        Engine host = job.Engine.Host;
        Matrix[] found = Fits(host.HasSinglePrecision ? host : job.Engine, single, job);
        Matrix[] exact = Fits(host, problem, job);
        Matrix[] errors = [.. found.Zip(exact, (a, b) => a - b)];
        // A resample that floats cannot solve is made again by the CPU, to the same bits.
        if (2 * errors.Count(error => error.LargestMagnitude() == 0) > Pilots)
        {
            return InDouble("most resamples are too ill-conditioned");
        }
        Matrix mean = Matrices.Average(exact), bias = Matrices.Average(errors);
        double difference = gauge.LargestShare(bias, mean);
        if (!(difference <= MostDifference))
        {
            return InDouble(double.IsFinite(difference)
                ? Invariant($"single precision moved the predictions by {difference:0.0e0} of their standard deviation")
                : "single precision cannot hold these predictions");
        }
        Matrix[] gaps = Array.ConvertAll(exact, fit => fit - mean);
        double rounding = errors.Sum(error => error.SquaredNorm());
        if (problem.Response.IsDrawn && !(rounding <= MostShareOfVariance * gaps.Sum(gap => gap.SquaredNorm())))
        {
            return InDouble("the intervals are so narrow that rounding would blur the spread of the fits");
        }
        double variance = gaps.Sum(gauge.MeanSquare) / (Pilots - 1);
        int until = wanted == Precision.Single ? int.MaxValue : MostInSingle(variance, gauge.MeanSquare(bias));
        return new(single, until) { Difference = difference };
    }

    public ResamplingProblem ProblemAt(int resample) =>
        resample < SingleUntil ? Problem : Problem with { Whitening = null };

    /// <summary>
    /// The count n at which the bias reaches its share of the Monte Carlo error. A run of B > n leaves n / B of that
    /// bias, which falls faster than its error does. It is a power of two, so that a pause there changes no bit.
    /// </summary>
    private static int MostInSingle(double variance, double squaredBias)
    {
        double count = MostShareOfError * MostShareOfError * variance / squaredBias;
        return count >= int.MaxValue ? int.MaxValue : count >= Tallies.Unit ? 1 << BitOperations.Log2((uint)count) : 0;
    }

    private static Matrix[] Fits(Engine engine, ResamplingProblem problem, Job job)
    {
        FitTally tally = engine.Tally(problem with { Offsets = [0] }, Pilots, keep: Pilots, job.Cancellation);
        return Array.ConvertAll(Arrays.Indices(Pilots), b => problem.AsMatrix(tally.Slot(b)));
    }
}
