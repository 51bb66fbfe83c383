using ILGPU.Runtime;

namespace IntervalFda.Gpu;

/// <summary>A device that a driver reports, or with no index, the reason why a back end has none.</summary>
/// <param name="Backend">cuda, opencl or simulator.</param>
/// <param name="Index">Its number among that back end's devices.</param>
/// <param name="Name">What the driver calls it.</param>
/// <param name="Problem">Why it cannot be used, if it cannot.</param>
internal sealed record FoundDevice(string Backend, int? Index, string? Name, string? Problem = null)
{
    /// <summary>False for a CPU that poses as an OpenCL device.</summary>
    public bool IsGpu { get; init; }

    /// <summary>In bytes.</summary>
    public long? Memory { get; init; }

    /// <summary>Without them it can only make resamples in single precision.</summary>
    public bool HasDoubles { get; init; } = true;

    /// <summary>Whether ILGPU's barriers, shared memory and shuffles are sound on it, as they are on CUDA.</summary>
    public bool HasGroups { get; init; }

    public Device? Handle { get; init; }

    public bool IsUsable => Problem is null;

    /// <summary>Such a device runs <see cref="StagedDraws{T}"/>, unless it is told that it is a GPU.</summary>
    public bool IsOpenCLCpu => IsUsable && Backend == DeviceList.OpenCL && !IsGpu;

    /// <summary>Why it cannot take a job, if it cannot.</summary>
    public string? Obstacle(Workload workload) =>
        Problem ?? (HasDoubles || workload.IsSingle ? null : "it has no double precision");

    public override string ToString() =>
        Backend == DeviceList.Simulator ? "simulator" : $"{Backend} device {Index} ({Name})";

    /// <summary>A back end that runs every job here, or fails.</summary>
    public Backend Open() => Open(threads: null);

    /// <summary>The same, with so many threads of the CPU beside it.</summary>
    public Backend Open(int? threads)
    {
        try
        {
            return new NamedBackend(new ComputeDevice(this), threads);
        }
        catch (DeviceException failure)
        {
            throw NamedBackend.Error(this, failure);
        }
    }
}
