using IntervalFda.Compute.Runs;
using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Estimators.Additive;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>
/// Fits what is usual. The series come in batches, so that memory does not grow with them, and the penalties are tuned
/// on the first batch.
/// </summary>
internal sealed class UsualFitting
{
    private const int BatchEntries = 500_000, FewestInBatch = 16, MostInBatch = 200, KernelRows = 2000;

    /// <summary>The first fit only shows how errors follow each other, and needs little tuning.</summary>
    private const int TrialRounds = 3;

    private readonly UsualTerms terms;
    private readonly StandardSeries[] series;
    private readonly int[][] batches;

    private UsualFitting(UsualTerms terms, StandardSeries[] series)
    {
        (this.terms, this.series) = (terms, series);
        int blockEntries = Math.Max(1, terms.OwnColumns * terms.Columns.Length);
        int most = Math.Clamp(BatchEntries / blockEntries, FewestInBatch, MostInBatch);
        int count = Math.Max(1, (series.Length + most - 1) / most);
        // Dealing them out gives each batch its share of long and short series.
        int[] longestFirst = [.. Arrays.Indices(series.Length).OrderByDescending(s => series[s].Values.Length)];
        batches = [.. Arrays.Indices(count).Select(b => longestFirst.Where((_, n) => n % count == b).ToArray())];
    }

    private int Own => terms.OwnColumns;

    private int Blocks => Own > 0 ? batches[0].Length : 0;

    /// <summary>
    /// The regression, the series with their own coefficients, and <see cref="TunedRidge.Optimism"/>.
    /// </summary>
    public static (Usual Usual, StandardSeries[] Series, double Optimism) Fit(
        StandardSeries[] series, Rhythm rhythm, Input[] known, Job job)
    {
        var terms = new UsualTerms(rhythm, known, isPanel: series.Length > 1, kernel: null);
        if (terms.Columns.Length - terms.OwnColumns > AdditiveDesign.MostSharedColumns)
        {
            throw new IntervalFdaException($"{DiagnosticCode.TooLarge.Tag()}The predictors need more than " +
                $"{AdditiveDesign.MostSharedColumns} columns. Drop some ({Opt.Predictor}), or merge levels.");
        }
        if (terms.KernelInputs > 0 && series is not [])
        {
            terms = new(rhythm, known, terms.IsPanel, LearnKernel(terms, series));
        }
        var all = new UsualFitting(terms, series);
        var firstBatch = new UsualFitting(terms, Array.ConvertAll(all.batches[0], s => series[s]));
        var trial = firstBatch.Fit(Carry.None, TrialRounds, job.Stage(0, 0.3));
        return all.Fit(CarryOf(trial.Usual, trial.Series), TunedRidge.Rounds, job.Stage(0.3, 1));
    }

    private static GaussianKernel LearnKernel(UsualTerms terms, StandardSeries[] series)
    {
        long total = series.Sum(one => (long)one.Readings.Length), seen = 0;
        var sample = new FeatureValues((int)Math.Min(total, KernelRows), 1, terms.KernelInputs);
        foreach (var one in series)
        {
            var drivers = new Drivers(terms.Known, terms.Rhythm);
            foreach (var reading in one.Readings)
            {
                drivers.Add(reading.Inputs);
                terms.FillKernelInputs(reading.Position, drivers, sample.Row((int)(seen++ * sample.Rows / total)));
            }
        }
        return GaussianKernel.Learn(sample);
    }

    /// <summary>By least squares on the centre's errors.</summary>
    private static Carry CarryOf(Usual usual, StandardSeries[] series)
    {
        var rhythm = usual.Terms.Rhythm;
        int lag = StandardSeries.Lag(rhythm);
        var sums = new MomentSums(folds: 1, blocks: 0, ownColumns: 0, sharedColumns: 2);
        foreach (var one in series)
        {
            Pair[] errors = [.. one.Values.Zip(usual.Along(one.Readings, one.Profile), (y, fit) => y - fit)];
            RunningMean recent = default, atMidnight = default;
            for (int i = 0; i < errors.Length; i++)
            {
                long position = one.Readings[i].Position;
                atMidnight = i > 0 && position / lag != one.Readings[i - 1].Position / lag ? recent : atMidnight;
                if (one.IndexOf(position - lag) is >= 0 and var before)
                {
                    var row = sums.NextRow(fold: 0, block: 0);
                    (row[0], row[1], row[2]) = (errors[before].First, atMidnight.Value.First, errors[i].First);
                }
                recent.Add(errors[i], Carry.Rate(rhythm));
            }
        }
        ArrowMatrix moments = sums.Finish()[0], factor = moments.Empty();
        double total = moments.Diagonal(2);
        if (total == 0)
        {
            return Carry.None;
        }
        factor.Factor(moments, [1e-6 * total, 1e-6 * total]);
        double[] slopes = factor.Regress(column: 2, unknowns: 2);
        return new(slopes[0], slopes[1], Math.Sqrt(Math.Max(Spans.Dot(slopes, moments.Times(slopes)) / total, 0)));
    }

    private (Usual Usual, StandardSeries[] Series, double Optimism) Fit(Carry carry, int rounds, Job job)
    {
        long[] positions = [.. batches[0].SelectMany(s => series[s].Readings, (_, reading) => reading.Position)];
        var folds = Moments(0, carry, TunedRidge.Folds, TunedRidge.FoldsOf(positions), job);
        var ofBlocks = Enumerable.Repeat(terms.Columns[..Own], Blocks).SelectMany(own => own);
        Unknown[] columns = [.. ofBlocks, .. terms.Columns[Own..]];
        var ridge = new TunedRidge(columns, folds, positions.Distinct().Count(), isForward: false, rounds, job);
        var (solvers, factor, fitted) = (ridge.Solvers, ridge.Moments.Empty(), series.ToArray());
        void ForOtherBatches(Action<int, ArrowMatrix> step)
        {
            foreach (int[] some in Enumerable.Range(1, batches.Length - 1).Chunk(job.Engine.Threads))
            {
                var moments = (job with { Progress = null })
                    .Each(some.Length, (n, _) => Moments(some[n], carry, folds: 1, _ => 0, job)[0]);
                Array.ForEach(Arrays.Indices(some.Length), n => step(some[n], moments[n]));
            }
        }
        void Keep(int batch)
        {
            foreach (var (block, s) in batches[batch].Index())
            {
                double[][] own = Array.ConvertAll(solvers, x => x.Solution.AsSpan(block * Own, Own).ToArray());
                fitted[s] = series[s] with { Profile = series[s].Profile with { Own = own } };
            }
        }

        ForOtherBatches((_, moments) => Array.ForEach(solvers, solver => solver.Eliminate(moments, factor)));
        Array.ForEach(solvers, solver => solver.SolveFirst(ridge.Moments, factor));
        Keep(0);
        double optimism = ridge.Optimism();
        ForOtherBatches((batch, moments) =>
        {
            Array.ForEach(solvers, solver => solver.SolveBlocks(moments, factor));
            Keep(batch);
        });
        double[][] shared = Array.ConvertAll(solvers, solver => solver.Solution[(Blocks * Own)..columns.Length]);
        double[][] ownPenalties = Array.ConvertAll(solvers, solver => solver.Penalty[..Own]);
        return (new(terms, shared, ownPenalties, carry), fitted, optimism);
    }

    private ArrowMatrix[] Moments(int batch, Carry carry, int folds, Func<long, int> foldOf, Job job)
    {
        var sums = new MomentSums(folds, Blocks, Own, terms.Columns.Length - Own);
        foreach (var (block, s) in batches[batch].Index())
        {
            job.Cancellation.ThrowIfCancellationRequested();
            series[s].AddRows(terms, carry, sums, block, foldOf);
        }
        return sums.Finish();
    }
}
