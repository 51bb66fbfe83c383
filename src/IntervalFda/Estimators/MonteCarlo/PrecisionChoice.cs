using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>
/// Whether single precision is good enough for a problem. The job's engine makes the first resamples in it, and the CPU
/// makes them in double precision.
/// </summary>
/// <param name="Problem">Whitened, if single precision is good enough.</param>
/// <param name="Difference">See <see cref="MonteCarloSummary.PrecisionDifference"/>.</param>
/// <param name="Objection">Why single precision was asked for in vain, if it was.</param>
internal sealed record PrecisionChoice(ResamplingProblem Problem, double? Difference, string? Objection = null)
{
    private const int Pilots = 32;

    /// <summary>A quarter of the 1e-4 that is promised, since new curves may lie further out than these.</summary>
    private const double MostDifference = 2.5e-5;

    /// <summary>The squared rounding of a fit, as a share of the fits' variance, which it adds to.</summary>
    private const double MostShareOfVariance = 1e-4;

    public Precision Precision => Problem.Whitening is null ? Precision.Double : Precision.Single;

    public static PrecisionChoice For(
        Precision wanted, Design design, ResamplingProblem problem, int resamples, Job job)
    {
        PrecisionChoice InDouble(string objection) => new(problem, 0, objection);

        if (wanted == Precision.Double)
        {
            return new(problem, null);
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
        int count = Math.Min(Pilots, resamples);
        Matrix[] found = Fits(job.Engine, single, count, job), expected = Fits(job.Engine.Host, problem, count, job);
        Matrix[] errors = [.. found.Zip(expected, (a, b) => a - b)];
        // A resample that floats cannot solve is made again by the CPU, to the same bits.
        if (2 * errors.Count(error => error.LargestMagnitude() == 0) > count)
        {
            return InDouble("most resamples are too ill-conditioned");
        }

        Limits<Matrix> rows = LinearFit.ReplicateRows(design.Data.Z, problem.Origins, design.IsScalar);
        Matrix mean = Matrices.Average(expected);
        double difference = PredictionDifference(rows, problem.Response.Values, Matrices.Average(errors), mean);
        if (!(difference <= MostDifference))
        {
            return InDouble(double.IsFinite(difference)
                ? Invariant($"single precision moved the predictions by {difference:0.0e0} of their standard deviation")
                : "single precision cannot hold these predictions");
        }
        double rounding = errors.Sum(error => error.SquaredNorm());
        double variance = expected.Sum(fit => (fit - mean).SquaredNorm());
        return count > 1 && !(rounding <= MostShareOfVariance * variance)
            ? InDouble("the intervals are so narrow that rounding would blur the spread of the fits")
            : new(single, difference);
    }

    private static Matrix[] Fits(Engine engine, ResamplingProblem problem, int count, Job job)
    {
        FitTally tally = engine.Tally(
            problem with { Offsets = [0] }, count, keep: count, job.Cancellation);
        return Array.ConvertAll(Arrays.Indices(count), b => problem.AsMatrix(tally.Slot(b)));
    }

    /// <summary>The largest error in the fitted curves, as a share of their deviation from their mean curve.</summary>
    private static double PredictionDifference(Limits<Matrix> rows, Matrix values, Matrix error, Matrix fit)
    {
        var shares = rows.Select(limit =>
        {
            double[,] curves = limit.Times(fit).Centred().ToCurves(values);
            double deviation = Math.Sqrt(Spans.Dot(curves.Flat(), curves.Flat()) / curves.Length);
            return Spans.Largest(limit.Times(error).ToCurves(values).Flat()) / deviation;
        });
        return Math.Max(shares.Lower, shares.Upper);
    }
}
