using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>Consecutive resamples that a device makes together.</summary>
internal readonly record struct Batch(ComputeDevice Device, DrawKey Key, int Count, CancellationToken Cancellation)
    : IStageRunner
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

internal static class SystemTerms
{
    public static SystemTerms<T> Upload<T>(ResamplingProblem problem, DeviceMemory memory)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        LaneMatrix<T> zero = memory.Zero<T>(), empty = zero.RowRange(0, 0);
        Matrix? penalty = problem.Penalty?.Stack(Matrices.Zero(problem.Response.Size, problem.Columns));
        Control<T> control = problem.Control is { } given
            ? new(
                memory.Upload<T>(-given.Baseline), memory.Upload<T>(given.Inverse),
                T.CreateTruncating(given.FirstWeight), memory.Upload<T>(given.Inverse * given.SecondWeight),
                memory.Upload<T>(given.SecondMean * -given.SecondWeight))
            : new(empty, empty, T.Zero, empty, empty);
        return new(
            zero,
            penalty is null ? zero : memory.Upload<T>(penalty),
            memory.Upload<T>(problem.Origins.Lower.Stack(problem.Origins.Upper)),
            new(T.CreateTruncating(problem.RankRule.Relative), T.CreateTruncating(problem.RankRule.Absolute)),
            control);
    }
}
