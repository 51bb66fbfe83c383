namespace IntervalFda.Gpu;

/// <summary>A device that the user named. Its failure is the job's.</summary>
internal sealed class NamedBackend(ComputeDevice device) : Backend
{
    private readonly DeviceBands bands = new(device);
    private bool isDisposed;

    public FoundDevice Found => device.Found;

    public static IntervalFdaException Error(FoundDevice device, DeviceException failure) => new(
        $"The {device} failed: {failure.Message}. " +
        "`ifda devices --check` tests it, and --backend auto falls back to the CPU.",
        failure);

    /// <summary>An engine whose failures go to the caller, who may let the CPU take over.</summary>
    public Engine Start(Engine cpu, string? reason, Action<string> warn, Action<DeviceException> onFailure) =>
        new DeviceEngine(new(device, warn, onFailure), bands, cpu, reason);

    internal override Engine Start(Workload workload, Action<string> warn)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (workload.Draws > 0 && Found.Obstacle(workload) is { } obstacle)
        {
            throw new IntervalFdaException(
                $"The {Found} cannot take this job: {obstacle}. Give --precision single, or use --backend cpu.");
        }
        return Start(Cpu().Start(workload, warn), null, warn, failure => throw Error(Found, failure));
    }

    private protected override void Release()
    {
        isDisposed = true;
        device.Dispose();
        bands.Dispose();
    }
}
