using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>The memory in which batches of up to so many resamples are made, and the kernels that fill it.</summary>
/// <param name="Fit">Queues the kernels that make a batch.</param>
/// <param name="Unproven">Receives 1 for each resample whose rank they cannot prove.</param>
/// <param name="Fits">Receives the fits.</param>
internal sealed record BatchSpace(Action<Batch> Fit, ArrayView<int> Unproven, IBatchFits Fits);

/// <summary>What all resamples of a problem share, in one form and precision. It goes to the device once.</summary>
internal sealed class DeviceProblem
{
    /// <summary>Keeps what a batch's check fetches under 1 MB when resamples are tiny.</summary>
    private const int MostLanes = 1 << 16;

    private readonly ResamplingProblem problem;
    private readonly IForm<double>? doubles;
    private readonly IForm<float>? floats;
    private readonly SumTerms? sums;
    private readonly int hostThreads;

    public DeviceProblem(ResamplingProblem problem, ComputeDevice device, DeviceMemory memory, int hostThreads)
    {
        (this.problem, this.hostThreads, IsInGroups) = (problem, hostThreads, RunsInGroups(problem, device));
        floats = problem.Whitening is null ? null : Upload<float>(memory);
        doubles = problem.Whitening is null ? Upload<double>(memory) : null;
        sums = device.Found.HasDoubles ? new(problem, memory) : null;

        var counter = new ByteCounter();
        Reserve(FitsOnDevice.FitsInPart, counter);
        BytesPerLane = counter.Bytes / FitsOnDevice.FitsInPart;
        double lanes = Math.Min(device.BatchBytes / BytesPerLane, device.LaunchWork / problem.Workload(1).MultiplyAdds);
        BatchSize = LaneMatrix.Block * (int)Math.Clamp(lanes / LaneMatrix.Block, 1, MostLanes / LaneMatrix.Block);
    }

    public bool IsInGroups { get; }

    /// <summary>What a resample adds to the size of a batch's memory.</summary>
    public double BytesPerLane { get; }

    /// <summary>As many resamples as fit the batch memory and about one launch's work, in whole blocks.</summary>
    public int BatchSize { get; }

    public static bool RunsInGroups(ResamplingProblem problem, ComputeDevice device) => device.UsesGroups &&
        (problem.Whitening is null ? GroupForm<double>.Fits(problem, device) : GroupForm<float>.Fits(problem, device));

    public BatchSpace Reserve(int lanes, IDeviceArrays arrays)
    {
        LaneMatrix<T> Fits<T>()
            where T : unmanaged, IFloatingPointIeee754<T> => LaneMatrix.Stacked(
                arrays.Zeros<T>((long)lanes * problem.FitSize), problem.Columns + 2, problem.Response.Size);

        ArrayView<int> unproven = arrays.Zeros<int>(lanes);
        if (floats is null)
        {
            var (fitDoubles, fits) = (doubles!.Reserve(lanes, arrays), Fits<double>());
            var onDevice = new FitsOnDevice(problem, sums!, lanes, arrays, fits, null);
            return new(batch => fitDoubles(batch, fits, unproven), unproven, onDevice);
        }
        var (fitFloats, whitened) = (floats.Reserve(lanes, arrays), Fits<float>());
        IBatchFits restored = sums is null
            ? new FitsOnHost(problem, whitened.Values, hostThreads)
            : new FitsOnDevice(problem, sums, lanes, arrays, Fits<double>(), whitened);
        return new(batch => fitFloats(batch, whitened, unproven), unproven, restored);
    }

    private IForm<T> Upload<T>(DeviceMemory memory)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        IsInGroups ? new GroupForm<T>(problem.Solved, memory) : new PortableForm<T>(problem.Solved, memory);
}
