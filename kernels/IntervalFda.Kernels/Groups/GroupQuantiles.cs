using ILGPU.Algorithms;
using ILGPU.Algorithms.ScanReduceOperations;

namespace IntervalFda.Kernels;

/// <summary>Both edges of a cell, by one group, in one launch. A lane is a cell.</summary>
/// <param name="Keys">The replicates, cell after cell.</param>
/// <param name="Low">Where the low edge lies.</param>
/// <param name="High">Where the high edge lies.</param>
/// <param name="Edges">Receives each cell's low edge and then its high one.</param>
internal readonly record struct GroupQuantiles(
    ArrayView<long> Keys, QuantilePosition Low, QuantilePosition High, ArrayView<double> Edges) : IGroupKernel
{
    public int Items => Launch.GroupSize;

    /// <summary>About ten sweeps' worth of keys, and twenty rounds of reductions.</summary>
    public double Cost => Launch.Access * (10.0 * Low.Replicates / Items + 200);

    public int SharedBytes => 0;

    public void Run(int item, int lane)
    {
        var part = KeyPart.Whole(Keys, (int)Low.Replicates, lane, item, Group.DimX);
        Bracket low = Bracket.Everything, high = Bracket.Everything;
        // All threads hold the same brackets, so they reach the same reductions.
        for (int round = 0; round < Bracket.MostRounds && (low.IsOpen || high.IsOpen); round++)
        {
            var swept = part.Sweep(low, high);
            part = part.Shortened(swept.Kept);
            low = low.IsOpen ? low.Narrowed(OfGroup(swept.Low), Low) : low;
            high = high.IsOpen ? high.Narrowed(OfGroup(swept.High), High) : high;
        }
        if (item == 0)
        {
            Edges[2 * lane] = low.Quantile;
            Edges[2 * lane + 1] = high.Quantile;
        }
    }

    /// <summary>Whole numbers reduce to the same answer in any order.</summary>
    private static PivotCount OfGroup(PivotCount own) => new(
        GroupExtensions.AllReduce<int, AddInt32>((int)own.Count),
        GroupExtensions.AllReduce<long, MaxInt64>(own.Below),
        GroupExtensions.AllReduce<long, MinInt64>(own.Above));
}
