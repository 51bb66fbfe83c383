using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>
/// What is remembered of consecutive resamples: their moments, their lowest rank and the first few fits whole. It is
/// valid after every <see cref="Add"/>, so one back end can take over where another stopped.
/// </summary>
internal sealed class FitTally(ResamplingProblem problem, int keep, int first = 0)
{
    private readonly int fitSize = problem.FitSize;

    private int[]? chosen;

    public Moments Moments { get; } = new(problem.FitSize, problem.Offsets);

    /// <summary>The number of the next resample to add.</summary>
    public int Next => first + Moments.Count;

    /// <summary>Resamples below this number are kept whole.</summary>
    public int KeepUntil => first + keep;

    /// <summary>The kept fits, one after another.</summary>
    public double[] Kept { get; } = new double[keep * problem.FitSize];

    /// <summary>How many of them have been made.</summary>
    public int KeptCount => Math.Min(keep, Moments.Count);

    public int LowestRank { get; private set; } = problem.Columns;

    /// <summary>Held while it grows, so that another thread can copy it whole.</summary>
    public Lock Gate { get; } = new();

    /// <summary>If set, it gets each block's moments and rank, to merge elsewhere, and the tally only counts.</summary>
    public Action<Moments, int>? Recorder { get; init; }

    /// <summary>
    /// A tally that keeps the given resamples, and counts them from 0. Only the host's engines can fill it.
    /// </summary>
    public static FitTally OfChosen(ResamplingProblem problem, int[] resamples) =>
        new(problem, resamples.Length) { chosen = resamples };

    /// <summary>A tally that goes on from this one with the variances alone, and keeps no fit.</summary>
    public FitTally WithoutCoMoments()
    {
        var rest = new FitTally(problem with { Offsets = [0] }, keep: 0, first);
        rest.Add(Moments, LowestRank);
        return rest;
    }

    /// <summary>Which resample is made at a count: that same number, unless the resamples were chosen.</summary>
    public int ResampleAt(int count) => chosen?[count] ?? count;

    /// <summary>Where a resample below <see cref="KeepUntil"/> goes. Threads may fill these in any order.</summary>
    public Span<double> Slot(int resample) => KeptFit(resample - first);

    public Span<double> KeptFit(int index) => Kept.AsSpan(index * fitSize, fitSize);

    /// <summary>Adds the resamples from <see cref="Next"/> on, whose slots are already filled.</summary>
    public void Add(Moments moments, int lowestRank)
    {
        lock (Gate)
        {
            if (Recorder is null)
            {
                Moments.Merge(moments);
            }
            else
            {
                Recorder(moments, lowestRank);
                Moments.Count += moments.Count;
            }
            LowestRank = Math.Min(LowestRank, lowestRank);
        }
    }
}
