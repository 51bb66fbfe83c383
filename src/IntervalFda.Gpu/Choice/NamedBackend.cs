namespace IntervalFda.Gpu;

/// <summary>One open device. Its failure is the job's, unless a <see cref="SharedDevice"/> catches it.</summary>
internal sealed class NamedBackend(ComputeDevice device, int? threads = null) : Backend
{
    private readonly DeviceBands bands = new(device);
    private bool isDisposed;

    public FoundDevice Found => device.Found;

    internal override bool IsDevice => true;

    public TimeSpan StartUp => device.StartUp;

    public static IntervalFdaException Error(FoundDevice device, DeviceException failure) => new(
        DiagnosticCode.DeviceFailed.Tag() +
        $"The {device} failed: {failure.Message}. " +
        $"{Opt.ToCheckDevices} tests it, and {Opt.Backend:auto} falls back to the CPU.",
        failure);

    public static void RequireAble(FoundDevice device, Workload workload)
    {
        if (workload.Draws > 0 && device.Obstacle(workload) is { } obstacle)
        {
            throw new IntervalFdaException(
                $"The {device} cannot take this job: {obstacle}. " +
                $"Give {Opt.Precision:single}, or use {Opt.Backend:cpu}.");
        }
    }

    /// <summary>An engine that this CPU checks.</summary>
    public Engine Start(Engine cpu, Action<string> warn) =>
        new DeviceEngine(new(device, warn, failure => Error(Found, failure)), bands, cpu)
        {
            EarlierStartUp = device.BeginJob(),
        };

    internal override Engine Start(Workload workload, Action<string> warn)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        RequireAble(Found, workload);
        return Start(Cpu(threads).Start(workload, warn), warn);
    }

    private protected override void Release()
    {
        isDisposed = true;
        device.Dispose();
        bands.Dispose();
    }
}
