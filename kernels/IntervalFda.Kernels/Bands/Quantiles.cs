using ILGPU;
using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// The keys between which a wanted order statistic lies. Exact quantiles are found by bisection: many threads count
/// the replicates up to the pivot, and one narrows the bracket. Unlike sorting or partitioning, that only reads, in
/// order, and it fills a device with a single curve.
/// </summary>
internal readonly record struct Bracket(long Low, long High)
{
    /// <summary>Each round at least halves 2⁶⁴ keys, and one more reads off the answer. About 20 are needed.</summary>
    public const int MostRounds = 65;

    public static Bracket Everything => new(long.MinValue, long.MaxValue);

    public static Bracket Closed => new(1, 0);

    public bool IsOpen => Low <= High;

    /// <summary>The midpoint, rounded down, without overflow.</summary>
    public long Pivot => (Low >> 1) + (High >> 1) + (Low & High & 1);
}

/// <summary>How many keys are at most a pivot, the largest of those, and the smallest of the rest.</summary>
internal readonly record struct Census(long Count, long Below, long Above)
{
    public static Census Empty => new(0, long.MinValue, long.MaxValue);

    public Census Merge(Census other) =>
        new(Count + other.Count, XMath.Max(Below, other.Below), XMath.Min(Above, other.Above));
}

/// <summary>Where a quantile lies: x[Rank] + Fraction × (x[Rank + 1] − x[Rank]).</summary>
internal readonly record struct QuantilePosition(long Rank, double Fraction);

/// <summary>The state of the searches, two for each cell: search 2c is cell c's low edge and 2c + 1 its high one.</summary>
/// <param name="Brackets">One for each search. They are not read in round 0.</param>
/// <param name="Censuses">One for each part of each search.</param>
/// <param name="Parts">Into how many parts a cell's replicates are dealt.</param>
/// <param name="Replicates">How many a cell has.</param>
/// <param name="Round">From 0.</param>
internal readonly record struct Searches(
    ArrayView<Bracket> Brackets, ArrayView<Census> Censuses, int Parts, int Replicates, int Round)
{
    public Bracket this[int search] => Round == 0 ? Bracket.Everything : Brackets[search];
}

/// <summary>Takes the census at each open search's pivot. An item is a search, and a lane one of its parts.</summary>
internal readonly record struct QuantileCount(Searches Searches, ArrayView<long> Keys, int Items) : IKernel
{
    public double Cost => Launch.Access * (Searches.Replicates / Searches.Parts + 4);

    public void Run(int item, int lane)
    {
        Bracket bracket = Searches[item];
        if (!bracket.IsOpen)
        {
            return;
        }
        long pivot = bracket.Pivot;
        Census census = Census.Empty;
        for (int b = lane; b < Searches.Replicates; b += Searches.Parts)
        {
            long key = Keys[(item >> 1) * Searches.Replicates + b];
            // All ones above the pivot, else 0: as a branch, half of these would be mispredicted.
            long above = key > pivot ? -1L : 0L;
            census = census.Merge(new(1 + above, (key & ~above) | (long.MinValue & above), (key & above) | (long.MaxValue & ~above)));
        }
        Searches.Censuses[item * Searches.Parts + lane] = census;
    }
}

/// <summary>Narrows each open search to the keys on one side of its pivot, or closes it. A lane is a search.</summary>
internal readonly record struct QuantileNarrow(
    Searches Searches, QuantilePosition Low, QuantilePosition High, ArrayView<double> Edges) : IKernel
{
    public int Items => 1;

    public double Cost => 3 * Launch.Access * Searches.Parts;

    public void Run(int item, int lane)
    {
        Bracket bracket = Searches[lane];
        if (!bracket.IsOpen)
        {
            return;
        }
        Census census = Census.Empty;
        for (int part = 0; part < Searches.Parts; part++)
        {
            census = census.Merge(Searches.Censuses[lane * Searches.Parts + part]);
        }

        QuantilePosition position = (lane & 1) == 0 ? Low : High;
        long surplus = census.Count - (position.Rank + 1);
        if (surplus < 0)
        {
            Searches.Brackets[lane] = new(census.Above, bracket.High);
        }
        else if (surplus > 0 && census.Below > bracket.Low)
        {
            Searches.Brackets[lane] = new(bracket.Low, census.Below);
        }
        else
        {
            // A surplus that is left consists of ties, and the largest replicate has no successor.
            bool repeats = surplus > 0 || census.Count == Searches.Replicates;
            double value = OrderedKey.Value(census.Below), next = OrderedKey.Value(repeats ? census.Below : census.Above);
            Edges[lane] = value + position.Fraction * (next - value);
            Searches.Brackets[lane] = Bracket.Closed;
        }
    }
}
