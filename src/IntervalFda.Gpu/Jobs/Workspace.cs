using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>
/// The device memory in which a batch of resamples is made, used again by every batch. The system solved has order
/// n = p, or n = N − 1 if there are fewer curves than columns.
/// </summary>
internal sealed class Workspace
{
    /// <summary>How many fits a thread sums.</summary>
    public const int FitsInPart = 128;

    /// <summary>Takes its arrays from the functions, which get a length.</summary>
    public Workspace(
        ResamplingProblem problem, int lanes, Func<long, ArrayView<double>> numbers, Func<long, ArrayView<int>> indices)
    {
        int curves = problem.Curves, p = problem.Columns, size = problem.Response.Size;
        int order = problem.HasFewCurves ? curves - 1 : p, stride = Moments.StrideFor(problem.FitSize);
        // Sums over many curves are dealt out in parts, but so few that the partial sums stay small beside the data.
        int parts = 1 + curves / Math.Max(Math.Max(256, 4 * (p + size)), (int)Math.Sqrt(curves));
        Batch Take(int rows, int columns) => Batch.Interleaved(numbers((long)lanes * rows * columns), rows, columns);

        Lanes = lanes;
        Drawn = Take(curves, problem.Predictors.Aggregate(size, (most, x) => Math.Max(most, x.Size)));
        Data = Take(curves, p + size);
        Sums = Take(parts, p + size);
        Means = Take(1, p + size);
        System = Take(order + size, order);
        Factor = Take(order + size, order);
        Partials = parts == 1 ? System : Take(parts * (order + size), order);
        Proof = Take(order, order);
        Solution = Take(order, size);
        Slopes = problem.HasFewCurves ? Take(p, size) : Solution;
        Fits = Batch.Stacked(numbers((long)lanes * problem.FitSize), p + 2, size);
        (Cutoffs, Unproven, Chosen) = (numbers(lanes), indices(lanes), indices(lanes));
        PartialMoments = numbers((long)PartsOf(lanes) * problem.Offsets.Length * stride);
        (Totals, Products) = (numbers(stride), numbers((long)problem.Offsets.Length * stride));
    }

    /// <summary>How many resamples it holds: a whole number of blocks.</summary>
    public int Lanes { get; }

    /// <summary>One variable's projected draws, before its map.</summary>
    public Batch Drawn { get; }

    /// <summary>[Z C].</summary>
    public Batch Data { get; }

    /// <summary>The sums of its columns, in parts.</summary>
    public Batch Sums { get; }

    public Batch Means { get; }

    /// <summary>The system in parts; the system itself if there is one part.</summary>
    public Batch Partials { get; }

    /// <summary>The lower triangle of A, and below it the right-hand sides as rows.</summary>
    public Batch System { get; }

    public Batch Factor { get; }

    public Batch Proof { get; }

    public Batch Solution { get; }

    /// <summary>B, which is the solution unless there are fewer curves than columns.</summary>
    public Batch Slopes { get; }

    public Batch Fits { get; }

    public ArrayView<double> Cutoffs { get; }

    public ArrayView<int> Unproven { get; }

    /// <summary>The unproven lanes, listed.</summary>
    public ArrayView<int> Chosen { get; }

    public ArrayView<double> PartialMoments { get; }

    /// <summary>The sum of the batch's fits.</summary>
    public ArrayView<double> Totals { get; }

    /// <summary>As <see cref="Moments.Products"/>.</summary>
    public ArrayView<double> Products { get; }

    public static int PartsOf(int fits) => (fits - 1) / FitsInPart + 1;

    /// <summary>What a resample adds to the size of a workspace.</summary>
    public static double BytesPerLane(ResamplingProblem problem)
    {
        double bytes = 0;
        ArrayView<T> Count<T>(long length)
            where T : unmanaged
        {
            bytes += (double)length * Interop.SizeOf<T>();
            return default;
        }
        _ = new Workspace(problem, FitsInPart, Count<double>, Count<int>);
        return bytes / FitsInPart;
    }
}
