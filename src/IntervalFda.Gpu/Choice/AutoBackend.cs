using static System.FormattableString;

namespace IntervalFda.Gpu;

/// <summary>Chooses between the CPU and the fastest GPU for each job, and falls back to the CPU.</summary>
internal sealed class AutoBackend(Backend host, IHardware hardware) : Backend
{
    private readonly Lock gate = new();
    private NamedBackend? opened;

    /// <summary>Once the GPU has failed, why no later job is given to it.</summary>
    private string? failure;

    internal override Engine Start(Workload workload, Action<string> warn)
    {
        Engine cpu = host.Start(workload, warn);
        double seconds = Estimates.OnCpu(workload, cpu.Threads);
        lock (gate)
        {
            double overhead = opened is null ? Estimates.StartUp : Estimates.SetUp;
            return seconds <= overhead ? new ExplainedEngine(cpu, "the job is too small to repay a GPU's start-up")
                : failure is not null ? new ExplainedEngine(cpu, failure)
                : !hardware.HasDriver ? new ExplainedEngine(cpu, "no CUDA or OpenCL driver is installed")
                : Choose(workload, cpu, seconds, overhead, warn);
        }
    }

    private protected override void Release()
    {
        opened?.Dispose();
        opened = null;
        host.Dispose();
    }

    /// <summary>Apart from <see cref="Start"/>, since compiling this method may load ILGPU.</summary>
    private Engine Choose(Workload workload, Engine cpu, double cpuSeconds, double overhead, Action<string> warn)
    {
        List<FoundDevice> gpus = opened is null
            ? [.. hardware.Devices().Where(device => device.IsGpu)]
            : [opened.Found];
        var able = gpus.Where(device => device.Obstacle(workload) is null);
        // An NVIDIA card appears under both drivers; CUDA is listed first, and is never estimated to be slower.
        if (able.MinBy(device => Estimates.OnGpu(workload, device)) is not { } gpu)
        {
            return new ExplainedEngine(
                cpu, gpus.Count == 0 ? "no GPU was found" : $"{gpus[0]} cannot be used: {gpus[0].Obstacle(workload)}");
        }
        double gpuSeconds = overhead + Estimates.OnGpu(workload, gpu);
        if (gpuSeconds >= cpuSeconds)
        {
            return new ExplainedEngine(cpu, $"{gpu} is estimated to be slower for this job");
        }

        void Fail(DeviceException error)
        {
            failure = $"{gpu} failed";
            warn($"The {failure}: {error.Message}. The CPU took over, with the same answer. " +
                "`ifda devices --check` tests the device.");
            // A lost context holds its memory until it is destroyed.
            opened?.Dispose();
        }
        try
        {
            opened ??= new(hardware.Open(gpu));
            string reason = Invariant($"estimated at {gpuSeconds:0.#} s, against {cpuSeconds:0.#} s on the CPU");
            return opened.Start(cpu, reason, warn, Fail);
        }
        catch (DeviceException error)
        {
            Fail(error);
            return new ExplainedEngine(cpu, failure!);
        }
    }
}
