namespace IntervalFda.Kernels;

/// <summary>A column-major matrix in shared memory. Its columns lie an odd distance apart, to use all banks.</summary>
internal readonly record struct SharedMatrix(int Offset, int Rows, int Columns)
{
    public int End => Offset + (Rows | 1) * Columns;

    public LaneMatrix<T> In<T>(ArrayView<T> memory)
        where T : unmanaged, IFloatingPointIeee754<T> => new(memory, Offset, Rows, Columns, 1, Rows | 1, 0, 0);
}

/// <summary>Where a group keeps one resample. The system has order n = p, or N − 1 if there are few curves.</summary>
/// <param name="System">The lower triangle of A, and below it the right-hand sides as rows.</param>
/// <param name="Means">Two rows: the means of the columns of [Z C], and their sums.</param>
/// <param name="Data">[Z C] for an even number of curves: as many as are drawn at once.</param>
/// <param name="Proof">A − τI. It and the rest lie over the data where those have served by then.</param>
/// <param name="Slopes">B if there are few curves, and otherwise empty.</param>
/// <param name="Residual">The control variate's r, and empty if there is none.</param>
/// <param name="Correction">Likewise G⁺r.</param>
internal readonly record struct GroupLayout(
    SharedMatrix System, SharedMatrix Means, SharedMatrix Data, SharedMatrix Proof, SharedMatrix Slopes,
    SharedMatrix Residual, SharedMatrix Correction)
{
    /// <summary>What ILGPU can ask for on any card.</summary>
    public const int MostBytes = 48 << 10;

    public bool HasFewCurves => Slopes.Rows > 0;

    /// <summary>How many numbers it takes.</summary>
    public int Length => Math.Max(Data.End, Correction.End);

    /// <summary>With few curves all are drawn at once, and otherwise enough to give each thread a pair.</summary>
    public static GroupLayout Of(int curves, int variables, int columns, int size, bool hasFewCurves, bool hasControl)
    {
        int order = hasFewCurves ? curves - 1 : columns, pairs = (curves + 1) / 2;
        int pairsAtOnce = hasFewCurves ? pairs : Math.Clamp(Launch.GroupSize / variables, 1, pairs);
        var system = new SharedMatrix(0, order + size, order);
        var means = new SharedMatrix(system.End, 2, columns + size);
        var data = new SharedMatrix(means.End, 2 * pairsAtOnce, columns + size);
        var proof = new SharedMatrix(hasFewCurves ? data.End : data.Offset, order, order);
        var slopes = hasFewCurves ? new SharedMatrix(proof.End, columns, size) : new(proof.End, 0, 0);
        var residual = new SharedMatrix(slopes.End, columns, hasControl ? size : 0);
        return new(system, means, data, proof, slopes, residual, residual with { Offset = residual.End });
    }
}
