using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>
/// The device memory in which the portable kernels make a batch, used again by every batch. The system solved has order
/// n = p, or n = N − 1 if there are fewer curves than columns.
/// </summary>
internal sealed class Workspace<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The lanes are a whole number of blocks.</summary>
    public Workspace(ResamplingProblem problem, int mostSums, int lanes, IDeviceArrays arrays)
    {
        int curves = problem.Curves, p = problem.Columns, size = problem.Response.Size;
        int order = problem.FullRank;
        // Sums over many curves are dealt out in parts, but so few that the partial sums stay small beside the data.
        int parts = 1 + curves / Math.Max(Math.Max(256, 4 * (p + size)), (int)Math.Sqrt(curves));
        LaneMatrix<T> Take(int rows, int columns) =>
            LaneMatrix.Interleaved(arrays.Zeros<T>((long)lanes * rows * columns), rows, columns);

        Drawn = Take(curves, mostSums);
        Data = Take(curves, p + size);
        Sums = Take(parts, p + size);
        Means = Take(1, p + size);
        System = Take(order + size, order);
        Factor = Take(order + size, order);
        Partials = parts == 1 ? System : Take(parts * (order + size), order);
        Proof = Take(order, order);
        Solution = Take(order, size);
        Slopes = problem.HasFewCurves ? Take(p, size) : Solution;
        (Scratch, First, Second) = problem.Control is null ? default : (Take(p, size), Take(p, size), Take(p, size));
        Cutoffs = arrays.Zeros<T>(lanes);
    }

    /// <summary>One variable's projected draws, before its map.</summary>
    public LaneMatrix<T> Drawn { get; }

    /// <summary>[Z C].</summary>
    public LaneMatrix<T> Data { get; }

    /// <summary>The sums of its columns, in parts.</summary>
    public LaneMatrix<T> Sums { get; }

    public LaneMatrix<T> Means { get; }

    /// <summary>The system in parts; the system itself if there is one part.</summary>
    public LaneMatrix<T> Partials { get; }

    /// <summary>The lower triangle of A, and below it the right-hand sides as rows.</summary>
    public LaneMatrix<T> System { get; }

    public LaneMatrix<T> Factor { get; }

    public LaneMatrix<T> Proof { get; }

    public LaneMatrix<T> Solution { get; }

    /// <summary>B, which is the solution unless there are fewer curves than columns.</summary>
    public LaneMatrix<T> Slopes { get; }

    /// <summary>This and the next two are there only for controls: see <see cref="CommonStages{T}"/>.</summary>
    public LaneMatrix<T> Scratch { get; }

    public LaneMatrix<T> First { get; }

    public LaneMatrix<T> Second { get; }

    public ArrayView<T> Cutoffs { get; }
}
