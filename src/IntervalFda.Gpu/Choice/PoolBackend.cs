namespace IntervalFda.Gpu;

/// <summary>Several devices that the user named. A job fails only if they all do.</summary>
internal sealed class PoolBackend(FoundDevice[] devices, IHardware hardware, int? threads = null) : Backend
{
    private readonly SharedDevice[] shared = Array.ConvertAll(devices, found => new SharedDevice(found, hardware));
    private bool isDisposed;

    internal override bool IsDevice => true;

    internal override Engine Start(Workload workload, Action<string> warn)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        Array.ForEach(devices, device => NamedBackend.RequireAble(device, workload));
        return new PoolEngine(Cpu(threads).Start(workload, warn), new(Task.FromResult(shared), workload, warn));
    }

    private protected override void Release()
    {
        isDisposed = true;
        Array.ForEach(shared, device => device.Dispose());
    }
}
