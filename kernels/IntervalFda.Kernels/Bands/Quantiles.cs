using ILGPU;
using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// The keys between which two neighbouring order statistics lie. Exact quantiles are found by bisection: many threads
/// count the replicates up to the pivot, and one narrows the bracket. Unlike a sort, that needs no barrier, and it
/// fills a device with a single curve.
/// </summary>
/// <param name="Low">The least key within.</param>
/// <param name="High">The greatest key within.</param>
/// <param name="Passed">How many replicates lie below it.</param>
internal readonly record struct Bracket(long Low, long High, long Passed)
{
    /// <summary>Each round at least halves 2⁶⁴ keys, and one more reads off the answer. About 20 are needed.</summary>
    public const int MostRounds = 65;

    public static Bracket Everything => new(long.MinValue, long.MaxValue, 0);

    public static Bracket Closed => new(1, 0, 0);

    public bool IsOpen => Low <= High;

    /// <summary>The midpoint, rounded down, without overflow.</summary>
    public long Pivot => (Low >> 1) + (High >> 1) + (Low & High & 1);

    public bool Holds(long key) => key >= Low & key <= High;
}

/// <summary>How many of a bracket's keys are at most its pivot, the largest of those, and the next key.</summary>
internal readonly record struct Census(long Count, long Below, long Above)
{
    public static Census Empty(Bracket bracket) => new(0, bracket.Low, bracket.High);

    public Census Merge(Census other) =>
        new(Count + other.Count, XMath.Max(Below, other.Below), XMath.Min(Above, other.Above));

    /// <summary>Takes in a key, if the bracket holds it.</summary>
    public Census With(long key, Bracket bracket)
    {
        bool below = key >= bracket.Low & key <= bracket.Pivot, above = key > bracket.Pivot & key <= bracket.High;
        return Merge(new(below ? 1 : 0, below ? key : bracket.Low, above ? key : bracket.High));
    }
}

/// <summary>Where a quantile lies: x[Rank] + Fraction × (x[Rank + 1] − x[Rank]).</summary>
internal readonly record struct QuantilePosition(long Rank, double Fraction);

/// <summary>The state of the searches: search 2c is cell c's low edge, and 2c + 1 its high one.</summary>
/// <param name="Brackets">One for each search. They are not read in round 0.</param>
/// <param name="Censuses">One for each part of each search.</param>
/// <param name="Parts">Into how many parts a cell's replicates are dealt.</param>
/// <param name="Replicates">How many a cell has.</param>
/// <param name="Round">From 0.</param>
internal readonly record struct Searches(
    ArrayView<Bracket> Brackets, ArrayView<Census> Censuses, int Parts, int Replicates, int Round)
{
    /// <summary>An argument, since ILGPU writes negative constants in a form that OpenCL compilers warn of.</summary>
    private readonly Bracket start = Bracket.Everything;

    public Bracket this[int search] => Round == 0 ? start : Brackets[search];
}

/// <summary>
/// Takes the censuses of a cell's two searches, and packs the keys that either still wants, so that all but the first
/// few rounds read next to nothing. An item is a cell, and a lane one of its parts.
/// </summary>
/// <param name="Searches">The brackets are read, and the censuses written.</param>
/// <param name="Keys">A part's keys lie Searches.Parts apart.</param>
/// <param name="Lengths">How many keys each part has left. They are not read in round 0.</param>
/// <param name="Items">The number of cells.</param>
internal readonly record struct QuantileCount(
    Searches Searches, ArrayView<long> Keys, ArrayView<int> Lengths, int Items) : IKernel
{
    public double Cost => 2 * Launch.Access * (Searches.Replicates / Searches.Parts + 8);

    public void Run(int item, int lane)
    {
        Bracket low = Searches[2 * item], high = Searches[2 * item + 1];
        if (!low.IsOpen && !high.IsOpen)
        {
            return;
        }
        int parts = Searches.Parts, first = item * Searches.Replicates + lane, kept = 0;
        int length = Searches.Round == 0
            ? (Searches.Replicates - lane + parts - 1) / parts
            : Lengths[item * parts + lane];
        Census ofLow = Census.Empty(low), ofHigh = Census.Empty(high);
        for (int n = 0; n < length; n++)
        {
            long key = Keys[first + n * parts];
            (ofLow, ofHigh) = (ofLow.With(key, low), ofHigh.With(key, high));
            if (kept < n)
            {
                Keys[first + kept * parts] = key;
            }
            kept += low.Holds(key) | high.Holds(key) ? 1 : 0;
        }
        Lengths[item * parts + lane] = kept;
        Searches.Censuses[2 * item * parts + lane] = ofLow;
        Searches.Censuses[(2 * item + 1) * parts + lane] = ofHigh;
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
        Census census = Census.Empty(bracket);
        for (int part = 0; part < Searches.Parts; part++)
        {
            census = census.Merge(Searches.Censuses[lane * Searches.Parts + part]);
        }

        QuantilePosition position = (lane & 1) == 0 ? Low : High;
        long reached = bracket.Passed + census.Count, surplus = reached - (position.Rank + 1);
        if (surplus < 0)
        {
            Searches.Brackets[lane] = new(census.Above, bracket.High, reached);
        }
        else if (surplus > 0 && census.Below > bracket.Low)
        {
            Searches.Brackets[lane] = new(bracket.Low, census.Below, bracket.Passed);
        }
        else
        {
            // A surplus that is left consists of ties, and the largest replicate has no successor.
            bool repeats = surplus > 0 || reached == Searches.Replicates;
            double value = OrderedKey.Value(census.Below);
            double next = OrderedKey.Value(repeats ? census.Below : census.Above);
            Edges[lane] = value + position.Fraction * (next - value);
            Searches.Brackets[lane] = Bracket.Closed;
        }
    }
}
