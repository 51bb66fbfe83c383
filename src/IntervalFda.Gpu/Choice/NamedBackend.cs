namespace IntervalFda.Gpu;

/// <summary>A device that the user named. Its failure is the job's.</summary>
internal sealed class NamedBackend(ComputeDevice device) : Backend
{
    private readonly DeviceBands bands = new(device);
    private bool isDisposed;

    public static IntervalFdaException Error(FoundDevice device, DeviceException failure) => new(
        $"The {device} failed: {failure.Message}. " +
        "`ifda devices --check` tests it, and --backend auto falls back to the CPU.",
        failure);

    /// <summary>An engine whose failures go to the caller, who may let the CPU take over.</summary>
    public Engine Start(Engine cpu, string? reason, Action<DeviceException> onFailure)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        return new DeviceEngine(device, bands, cpu, reason, onFailure);
    }

    internal override Engine Start(Workload workload, Action<string> warn) =>
        Start(Cpu().Start(workload, warn), null, failure => throw Error(device.Found, failure));

    private protected override void Release()
    {
        isDisposed = true;
        bands.Dispose();
        device.Dispose();
    }
}
