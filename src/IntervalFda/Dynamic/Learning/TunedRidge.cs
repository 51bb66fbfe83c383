using IntervalFda.Compute.Runs;
using IntervalFda.Estimators.Additive;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>Each term's penalty, tuned over runs of time by the additive model's search.</summary>
internal sealed class TunedRidge
{
    public const int Folds = 5, Rounds = 12;

    /// <summary>The search trusts held-out errors as it would this many independent ones, at most.</summary>
    private const int MostEvidence = 1000;

    /// <summary>
    /// A penalty starts out worth this many independent errors. Going forward it is firmer, so that a short history
    /// gives nearly a random walk, and it is never under a share of the data.
    /// </summary>
    private const double Worth = 2, ForwardWorth = 10, LeastForwardShare = 1.0 / 30;

    /// <summary>
    /// A departure is penalised as if its squares were at least this share of the response's. One that is only
    /// rounding, as of a width that never changed, would otherwise get a vast coefficient.
    /// </summary>
    private const double LeastFeature = 1e-4;

    private readonly PenaltySearch search;
    private readonly ArrowMatrix[] tested;

    /// <param name="columns">The unknowns.</param>
    /// <param name="folds">The moments of each run of time.</param>
    /// <param name="evidence">About how many independent errors they hold.</param>
    /// <param name="isForward">Whether a fold is predicted from those before it, and not from all others.</param>
    /// <param name="rounds">Those of the search.</param>
    /// <param name="job">The work.</param>
    public TunedRidge(Unknown[] columns, ArrowMatrix[] folds, long evidence, bool isForward, int rounds, Job job)
    {
        int count = (int)Math.Clamp(evidence, 1, MostEvidence), firstTested = isForward ? 1 : 0;
        ArrowMatrix Without(int fold) =>
            ArrowMatrix.Sum(isForward ? folds[..fold] : [.. folds[..fold], .. folds[(fold + 1)..]]);
        (Moments, tested) = (ArrowMatrix.Sum(folds), folds[firstTested..]);
        double least = isForward ? LeastFeature * Moments.Diagonal(columns.Length) : 0;
        double[] diagonal = Array.ConvertAll(Arrays.Indices(columns.Length), n => Math.Max(Moments.Diagonal(n), least));
        var splits = tested.Select((test, n) => (Without(firstTested + n), test));
        double worth = isForward ? Math.Max(ForwardWorth / count, LeastForwardShare) : Worth / count;
        search = new(columns, diagonal, [.. splits], count, worth);
        Solvers = [.. search.Run(job, rounds).Select((penalty, part) => new BlockSolver(part, penalty))];
    }

    /// <summary>Those of all folds.</summary>
    public ArrowMatrix Moments { get; }

    /// <summary>For the centre and the half-range.</summary>
    public BlockSolver[] Solvers { get; }

    /// <summary>Once solved: the centre's squared error when held out, over that when fitted.</summary>
    public double Optimism()
    {
        var (solver, solution) = (Solvers[0], Solvers[0].Solution);
        double fitted = tested.Sum(fold => Spans.Dot(solution, fold.Times(solution)));
        return fitted > 0 ? Math.Max(1, search.HeldOutSquares(0, solver.Penalty) / fitted) : 1;
    }

    /// <summary>Cuts positions into runs of time with equally many of them.</summary>
    public static Func<long, int> FoldsOf(IEnumerable<long> positions)
    {
        long[] sorted = [.. positions.DefaultIfEmpty()];
        Array.Sort(sorted);
        long[] edges = [.. Enumerable.Range(1, Folds - 1).Select(f => sorted[(long)f * sorted.Length / Folds])];
        return position => Array.FindLastIndex(edges, edge => edge <= position) + 1;
    }
}
