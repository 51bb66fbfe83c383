using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>
/// MCM above the seam: poses the problem, runs it on an engine and reads the estimate from the tally.
/// </summary>
internal static class MonteCarloEstimator
{
    /// <summary>Past this many offsets, streaming the co-moments would cost more than the fits.</summary>
    private const int MostOffsets = 200;

    /// <summary>The Monte Carlo error needs some whole fits, however few the model keeps.</summary>
    private const int FewestPilots = 256;

    /// <summary>A tolerance is first judged at this many resamples, and then at multiples of the step.</summary>
    private const int FirstStop = 1024, Step = 128;

    public static ResamplingProblem Problem(Design design, Recipe recipe, ulong seed)
    {
        DrawnVariable Drawn(Smoothed smoothed, int index)
        {
            var smoother = smoothed.Variable.Smoother;
            Matrix map = smoother.Inverse.Times(smoothed.Variable.ToBlock);
            Matrix centre = smoothed.Block.Part(IntervalPart.Centre).Rows(design.Curves).Centred();
            return new(
                index, smoothed.Complete, design.Curves, smoother.Values, map, smoother.Values.Times(map), centre);
        }

        return new(
            seed,
            Drawn(design.Response, 0),
            Array.ConvertAll(design.Blocks, m => Drawn(design.Predictors[m], m + 1)),
            design.ForPivot(Method.Mcm, design.Means).Z,
            recipe.Penalty is { } kind ? Penalty(design, kind, recipe.Tuning[0]) : null,
            Offsets(design.Response.Variable, Array.ConvertAll(design.Predictors, predictor => predictor.Variable)));
    }

    /// <summary>The co-moments that the variance of β needs, or the variances alone if those are too many.</summary>
    public static int[] Offsets(ModelVariable response, ModelVariable[] predictors)
    {
        int rowsApart = ModelVariable.InDesign(predictors).Max(m => predictors[m].Basis.Reach);
        int[] offsets = Moments.OffsetsWithin(rowsApart, response.Basis.Reach, response.Basis.Size);
        return offsets.Length <= MostOffsets ? offsets : [0];
    }

    /// <summary>What the draws add to ZᵀZ on average: a uniform draw has variance width² / 12.</summary>
    public static Matrix DrawNoise(Design design) => Matrices.BlockDiagonal(Array.ConvertAll(design.Blocks, m =>
    {
        var (variable, _, (lower, upper), _) = design.Predictors[m];
        var variances = new double[lower.GetLength(1)];
        foreach (int i in design.Curves)
        {
            for (int j = 0; j < variances.Length; j++)
            {
                variances[j] += (upper[i, j] - lower[i, j]) * (upper[i, j] - lower[i, j]);
            }
        }
        double share = (1 - 1.0 / design.Count) / 12;
        Matrix rows = variable.Smoother.Projection.Times(variable.ToBlock).ScaleRows(
            Array.ConvertAll(variances, sum => Math.Sqrt(sum * share)));
        return rows.TransposeTimes(rows);
    }));

    /// <summary>The estimate alone, for a fold or a bootstrap sample.</summary>
    public static Estimate Refit(
        Design design, Recipe recipe, ulong seed, int resamples, Engine engine, CancellationToken cancellation)
    {
        var problem = Problem(design, recipe, seed) with { Offsets = [0] };
        var tally = new FitTally(problem, keep: 0);
        using var resampler = engine.Prepare(problem);
        resampler.Advance(tally, resamples, null, cancellation);
        return Mean(design, problem, tally);
    }

    public static (Estimate Estimate, MonteCarloSummary Summary) Fit(
        Design design, Recipe recipe, FitOptions options, Job job)
    {
        var problem = Problem(design, recipe, options.Seed);
        int most = options.MostResamples, keep = Math.Min(most, Math.Max(options.Keep, FewestPilots));
        Capacity.Require(2.0 * keep * problem.FitSize, "The kept fits",
            "Keep fewer (--keep), or lower the basis size (--basis-size).");
        var tally = new FitTally(problem, keep);
        var precision = new MonteCarloError(design, problem, tally);
        using var resampler = job.Engine.Prepare(problem);
        var clock = new System.Diagnostics.Stopwatch();
        double allowed = options.Tolerance * precision.ResponseDeviation ?? double.PositiveInfinity, error;
        for (int until = options.Tolerance is null ? most : Math.Min(most, FirstStop); ;)
        {
            double expected = tally.Next == 0 ? most : until;
            clock.Start();
            resampler.Advance(
                tally, until, job.Progress is null ? null : done => job.Progress(done / expected), job.Cancellation);
            clock.Stop();
            error = precision.Error();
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
                Invariant($"{error / precision.ResponseDeviation:0.0e0} of the response's standard deviation, ") +
                Invariant($"above the tolerance of {options.Tolerance}. Allow more (--resamples)."));
        }
        int kept = Math.Min(options.Keep, tally.Next);
        double[] fits = kept == keep ? tally.Kept : tally.Kept[..(kept * problem.FitSize)];
        var summary = new MonteCarloSummary(tally.Moments, fits, design.ForPivot(Method.Mcm, design.Means).C)
        {
            Error = error,
            ResponseDeviation = precision.ResponseDeviation,
            Convergence = precision.Convergence(),
            LowestRank = Math.Min(tally.LowestRank, design.Count - 1),
            Elapsed = clock.Elapsed,
        };
        return (Mean(design, problem, tally), summary);
    }

    /// <summary>
    /// Roughness leaves straight lines free, so its weight on the rest is capped where they would drown.
    /// </summary>
    private static Matrix Penalty(Design design, PenaltyKind kind, double lambda)
    {
        Matrix form = design.Penalty([IntervalPart.Centre], kind);
        if (kind == PenaltyKind.Size || lambda * form.Trace() <= ResamplingProblem.HeaviestPenalty)
        {
            return form * lambda;
        }
        var parts = new GeneralisedInverse(form, relativeTolerance: 1e-14);
        Matrix root = parts.Eigenvectors.ScaleColumns(Array.ConvertAll(parts.Inverses, inverse =>
            inverse == 0 ? 0 : Math.Sqrt(Math.Min(lambda / inverse, ResamplingProblem.HeaviestPenalty))));
        return root.Times(root.Transpose());
    }

    private static Estimate Mean(Design design, ResamplingProblem problem, FitTally tally)
    {
        int columns = problem.Columns;
        Matrix mean = Matrices.FromRowMajor(tally.Moments.Mean, columns + 2, problem.Response.Size);
        Matrix slopes = mean.Rows(Arrays.Indices(columns));
        var pivot = design.ForPivot(Method.Mcm, design.Means);
        if (design.SharesIntercept(Method.Mcm))
        {
            // The classical intercept is the mean of the resamples' intercepts.
            pivot = pivot with { C = pivot.C.Select(c => c + mean.Rows([columns]) + pivot.Z.Lower.Times(slopes)) };
        }
        return new(Method.Mcm, pivot, [slopes]);
    }
}
