using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>Where a quantile lies among so many replicates: x[Rank] + Fraction × (x[Rank + 1] − x[Rank]).</summary>
internal readonly record struct QuantilePosition(long Rank, double Fraction, long Replicates);

/// <summary>
/// The keys between which two neighbouring order statistics lie. Exact quantiles are found by bisection: many threads
/// count the replicates up to the pivot, and the sum of their counts narrows the bracket.
/// </summary>
/// <param name="Low">The least key within.</param>
/// <param name="High">The greatest key within.</param>
/// <param name="Passed">How many replicates lie below it.</param>
/// <param name="Quantile">The answer, once the bracket is closed.</param>
internal readonly record struct Bracket(long Low, long High, long Passed, double Quantile = 0)
{
    /// <summary>Each round at least halves 2⁶⁴ keys, and one more reads off the answer. About 20 are needed.</summary>
    public const int MostRounds = 65;

    public static Bracket Everything => new(long.MinValue, long.MaxValue, 0);

    public bool IsOpen => Low <= High;

    /// <summary>The midpoint, rounded down, without overflow.</summary>
    public long Pivot => (Low >> 1) + (High >> 1) + (Low & High & 1);

    public bool Holds(long key) => key >= Low & key <= High;

    /// <summary>The keys on the quantile's side of the pivot, or a closed bracket if the pivot is at it.</summary>
    public Bracket Narrowed(PivotCount count, QuantilePosition position)
    {
        long reached = Passed + count.Count, surplus = reached - (position.Rank + 1);
        if (surplus < 0)
        {
            return new(count.Above, High, reached);
        }
        if (surplus > 0 && count.Below > Low)
        {
            return new(Low, count.Below, Passed);
        }
        // A surplus that is left consists of ties, and the largest replicate has no successor.
        bool repeats = surplus > 0 || reached == position.Replicates;
        double value = OrderedKey.Value(count.Below), next = OrderedKey.Value(repeats ? count.Below : count.Above);
        return new(Low: 1, High: 0, Passed: 0, value + position.Fraction * (next - value));
    }
}

/// <summary>How many of a bracket's keys are at most its pivot, the largest of those, and the next key.</summary>
internal readonly record struct PivotCount(long Count, long Below, long Above)
{
    public static PivotCount Empty(Bracket bracket) => new(0, bracket.Low, bracket.High);

    public PivotCount Merge(PivotCount other) =>
        new(Count + other.Count, XMath.Max(Below, other.Below), XMath.Min(Above, other.Above));

    /// <summary>Takes in a key, if the bracket holds it.</summary>
    public PivotCount With(long key, Bracket bracket)
    {
        bool below = key >= bracket.Low & key <= bracket.Pivot, above = key > bracket.Pivot & key <= bracket.High;
        return Merge(new(below ? 1 : 0, below ? key : bracket.Low, above ? key : bracket.High));
    }
}

/// <summary>One thread's part of a cell's keys, which are dealt out in turn.</summary>
internal readonly record struct KeyPart(ArrayView<long> Keys, int First, int Stride, int Length)
{
    public static KeyPart Whole(ArrayView<long> keys, int replicates, int cell, int part, int parts) =>
        new(keys, cell * replicates + part, parts, (replicates - part + parts - 1) / parts);

    /// <summary>
    /// Counts for both of a cell's brackets, and packs the keys that either still holds, so that all but the first few
    /// rounds read next to nothing.
    /// </summary>
    public Swept Sweep(Bracket low, Bracket high)
    {
        PivotCount ofLow = PivotCount.Empty(low), ofHigh = PivotCount.Empty(high);
        int kept = 0;
        for (int n = 0; n < Length; n++)
        {
            long key = Keys[First + n * Stride];
            (ofLow, ofHigh) = (ofLow.With(key, low), ofHigh.With(key, high));
            if (kept < n)
            {
                Keys[First + kept * Stride] = key;
            }
            kept += low.Holds(key) | high.Holds(key) ? 1 : 0;
        }
        return new(ofLow, ofHigh, kept);
    }

    public KeyPart Shortened(int length) => new(Keys, First, Stride, length);

    public readonly record struct Swept(PivotCount Low, PivotCount High, int Kept);
}
