using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>Consecutive resamples that a device makes together.</summary>
internal readonly record struct Batch(ComputeDevice Device, DrawKey Key, int Count, CancellationToken Cancellation)
{
    public int First => Key.FirstResample;

    /// <summary>Queues a kernel with a lane for each resample.</summary>
    public void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel => Device.Run(kernel, Count, Cancellation);
}

/// <summary>Queues the kernels that make a batch's fits, and mark with 1 those whose rank they cannot prove.</summary>
internal delegate void FitBatch<T>(Batch batch, LaneMatrix<T> fits, ArrayView<int> unproven)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>One set of kernels for making fits, with what all resamples of a problem share on the device.</summary>
internal interface IForm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Takes the memory in which batches of up to so many lanes are made.</summary>
    FitBatch<T> Reserve(int lanes, IDeviceArrays arrays);
}

/// <summary>What both forms need of a problem besides its variables.</summary>
/// <param name="Zero">0 in every entry.</param>
/// <param name="Penalty">The penalty, with rows of zeros for the right-hand sides below it.</param>
/// <param name="Origins">The lower origin above the upper.</param>
/// <param name="Proof">The problem's rank rule.</param>
/// <param name="Control">The problem's control variate.</param>
internal sealed record SystemTerms<T>(
    LaneMatrix<T> Zero, LaneMatrix<T> Penalty, LaneMatrix<T> Origins, RankProof<T> Proof, Control<T> Control)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static SystemTerms<T> Upload(ResamplingProblem problem, DeviceMemory memory)
    {
        LaneMatrix<T> zero = memory.Zero<T>();
        Matrix? penalty = problem.Penalty?.Stack(Matrices.Zero(problem.Response.Size, problem.Columns));
        Control<T> control = problem.Control is var (baseline, inverse, _)
            ? new(memory.Upload<T>(-baseline), memory.Upload<T>(inverse))
            : new(zero.RowRange(0, 0), zero.RowRange(0, 0));
        return new(
            zero,
            penalty is null ? zero : memory.Upload<T>(penalty),
            memory.Upload<T>(problem.Origins.Lower.Stack(problem.Origins.Upper)),
            new(T.CreateTruncating(problem.RankRule.Relative), T.CreateTruncating(problem.RankRule.Absolute)),
            control);
    }
}
