using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>
/// What is remembered of consecutive resamples: their moments, their lowest rank and the first few fits whole. It is
/// valid after every <see cref="Add"/>, so one back end can take over where another stopped.
/// </summary>
internal sealed class FitTally(ResamplingProblem problem, int keep, int first = 0)
{
    private readonly int fitSize = problem.FitSize;

    public Moments Moments { get; } = new(problem.FitSize, problem.Offsets);

    /// <summary>The number of the next resample to add.</summary>
    public int Next => first + Moments.Count;

    /// <summary>Resamples below this number are kept whole.</summary>
    public int KeepUntil => first + keep;

    /// <summary>The kept fits, one after another.</summary>
    public double[] Kept { get; } = new double[keep * problem.FitSize];

    public int LowestRank { get; private set; } = problem.Columns;

    /// <summary>Where a resample below <see cref="KeepUntil"/> goes. Threads may fill these in any order.</summary>
    public Span<double> Slot(int resample) => Kept.AsSpan((resample - first) * fitSize, fitSize);

    /// <summary>Adds the resamples from <see cref="Next"/> on, whose slots are already filled.</summary>
    public void Add(Moments moments, int lowestRank)
    {
        Moments.Merge(moments);
        LowestRank = Math.Min(LowestRank, lowestRank);
    }
}
