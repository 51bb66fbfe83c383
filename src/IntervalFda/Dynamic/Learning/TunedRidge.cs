using IntervalFda.Compute.Runs;
using IntervalFda.Estimators.Additive;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>Each term's penalty, tuned over runs of time by the additive model's search.</summary>
internal sealed class TunedRidge
{
    public const int Folds = 5;

    /// <summary>The search trusts held-out errors as it would this many independent ones, at most.</summary>
    private const int MostEvidence = 1000;

    /// <summary>Going forward, a penalty starts out worth at least this share of the data.</summary>
    private const double ForwardFirmness = 1.0 / 30;

    private const int Steps = 12;

    private readonly PenaltySearch search;
    private readonly ArrowMatrix[] tested;

    /// <param name="columns">The unknowns.</param>
    /// <param name="folds">The moments of each run of time.</param>
    /// <param name="evidence">About how many independent errors they hold.</param>
    /// <param name="isForward">Whether a fold is predicted from those before it, and not from all others.</param>
    /// <param name="job">The work.</param>
    public TunedRidge(Unknown[] columns, ArrowMatrix[] folds, long evidence, bool isForward, Job job)
    {
        int count = (int)Math.Clamp(evidence, 1, MostEvidence), firstTested = isForward ? 1 : 0;
        ArrowMatrix Without(int fold) => ArrowMatrix.Sum(isForward ? folds[..fold] : [.. folds[..fold], .. folds[(fold + 1)..]]);
        (Moments, tested) = (ArrowMatrix.Sum(folds), folds[firstTested..]);
        double[] diagonal = Array.ConvertAll(Arrays.Indices(columns.Length), Moments.Diagonal);
        var splits = tested.Select((test, n) => (Without(firstTested + n), test));
        search = new(columns, diagonal, [.. splits], count, Math.Max(1.0 / count, isForward ? ForwardFirmness : 0));
        Solvers = [.. search.Run(job, Steps).Select((penalty, part) => new BlockSolver(part, penalty))];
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
