namespace IntervalFda.Gpu;

/// <summary>Starts every job on the CPU. In a long one the GPUs join it, once they are found and open.</summary>
internal sealed class AutoBackend(Backend host, IHardware hardware, DeviceChoice? choice = null) : Backend
{
    private readonly Lock gate = new();
    private Task<SharedDevice[]>? gpus;

    internal override Engine Start(Workload workload, Action<string> warn)
    {
        Engine cpu = host.Start(workload, warn);
        lock (gate)
        {
            if (Estimates.OnCpu(workload, cpu.Threads) <= (gpus is null ? Estimates.StartUp : Estimates.SetUp))
            {
                return new ExplainedEngine(cpu, "the job is too small to repay a GPU's start-up");
            }
            if (!hardware.HasDriver)
            {
                return new ExplainedEngine(cpu, "no CUDA or OpenCL driver is installed");
            }
            gpus ??= Task.Factory.StartNew(
                FindGpus, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return new PoolEngine(cpu, new(gpus, workload, warn) { HasCpu = true });
        }
    }

    private protected override void Release()
    {
        if (gpus?.Wait(SharedDevice.LongestWait) == true)
        {
            Array.ForEach(gpus.Result, gpu => gpu.Dispose());
        }
        gpus = null;
        host.Dispose();
    }

    /// <summary>Apart from <see cref="Start"/>, since compiling this method may load ILGPU.</summary>
    private SharedDevice[] FindGpus() =>
        Array.ConvertAll((choice ?? new([])).Gpus(hardware.Devices()), gpu => new SharedDevice(gpu, hardware));
}
