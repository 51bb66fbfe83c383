namespace IntervalFda.Kernels;

/// <summary>Where a matrix lies in each resample's part of shared memory.</summary>
internal readonly record struct SharedMatrix(int Offset, int Rows, int Columns, int Stride)
{
    /// <summary>Stored row after row.</summary>
    public LaneMatrix<T> In<T>(ArrayView<T> memory, int laneStride)
        where T : unmanaged, IFloatingPointIeee754<T> => new(memory, Offset, Rows, Columns, Stride, 1, laneStride, 0);

    public int End => Offset + Rows * Stride;
}

/// <summary>Where a group keeps its resamples. The system has order n = p, or N − 1 if there are few curves.</summary>
/// <param name="LaneBits">The group makes 2^LaneBits resamples.</param>
/// <param name="Length">How many numbers each takes.</param>
/// <param name="System">The lower triangle of A, and below it the right-hand sides as rows.</param>
/// <param name="Means">Two rows: the means of the columns of [Z C], and their sums.</param>
/// <param name="Pivots">A row for A, and one for A − τI.</param>
/// <param name="Data">[Z C]ᵀ, for as many quads of curves as are drawn at once.</param>
/// <param name="Proof">A − τI. It and the rest lie over the data, unless curves are few.</param>
/// <param name="Scratch">p × K, over the proof, before and after the solve.</param>
/// <param name="First">p × K for the first control, and empty if there is none.</param>
/// <param name="Second">Likewise for the second.</param>
internal readonly record struct GroupLayout(
    int LaneBits, int Length, SharedMatrix System, SharedMatrix Means, SharedMatrix Pivots, SharedMatrix Data,
    SharedMatrix Proof, SharedMatrix Scratch, SharedMatrix First, SharedMatrix Second)
{
    /// <summary>A resample for each warp.</summary>
    private const int MostLaneBits = 2;

    /// <summary>Resamples share a group only while four groups fit a consumer multiprocessor's 100 kB.</summary>
    private const int MostBytesOfSeveral = 24 << 10;

    public int Lanes => 1 << LaneBits;

    /// <summary>The layout with the most resamples to a group.</summary>
    public static GroupLayout Of<T>(GroupShape shape)
        where T : unmanaged
    {
        int bytes = Interop.SizeOf<T>();
        return Enumerable.Range(0, MostLaneBits + 1).Select(laneBits => Of(shape, laneBits, bytes))
            .Last(layout => layout.LaneBits == 0 || layout.Lanes * layout.Length * bytes <= MostBytesOfSeveral);
    }

    /// <summary>With few curves all are drawn at once, and otherwise enough to give each thread a pair.</summary>
    private static GroupLayout Of(GroupShape shape, int laneBits, int bytes)
    {
        // Rows lie an odd number of 16 bytes apart, so that threads on neighbouring rows use different banks.
        int unit = GroupMemory.Alignment / bytes;
        int Spaced(int length) => (Quad.Length * Quad.Cover(length) / unit | 1) * unit;
        SharedMatrix At(int offset, int rows, int columns) => new(offset, rows, columns, Spaced(columns));

        var (curves, variables, columns, size, order, hasControl) = shape;
        bool hasFewCurves = order < columns;
        int quads = Quad.Cover(curves), pairsAtOnce = (Launch.GroupSize >> laneBits) / variables;
        int quadsAtOnce = hasFewCurves ? quads : Math.Clamp(pairsAtOnce / 2, 1, quads);
        var system = At(0, order + size, order);
        var means = At(system.End, 2, columns + size);
        var pivots = At(means.End, 2, order);
        var data = At(pivots.End, columns + size, Quad.Length * quadsAtOnce);
        var proof = At(hasFewCurves ? data.End : data.Offset, order, order);
        var scratch = new SharedMatrix(proof.Offset, columns, size, size);
        var first = scratch with { Offset = Math.Max(proof.End, scratch.End), Rows = hasControl ? columns : 0 };
        var second = first with { Offset = first.End };
        // Each resample starts in its own share of the banks.
        int banks = GroupMemory.BankBytes / bytes;
        int length = (Math.Max(data.End, second.End) + banks - 1) / banks * banks + (banks >> laneBits) % banks;
        return new(laneBits, length, system, means, pivots, data, proof, scratch, first, second);
    }
}

/// <summary>The sizes that decide a <see cref="GroupLayout"/>.</summary>
/// <param name="Curves">N.</param>
/// <param name="Variables">How many are drawn.</param>
/// <param name="Columns">p.</param>
/// <param name="Size">K, of the response.</param>
/// <param name="Order">n.</param>
/// <param name="HasControl">Whether the fits are controlled.</param>
internal readonly record struct GroupShape(
    int Curves, int Variables, int Columns, int Size, int Order, bool HasControl);
