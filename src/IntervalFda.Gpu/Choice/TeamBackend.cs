namespace IntervalFda.Gpu;

/// <summary>Several devices that the user named. A job fails only if they all do.</summary>
internal sealed class TeamBackend(FoundDevice[] devices, IHardware hardware, int? threads = null) : Backend
{
    private readonly Member[] members = Array.ConvertAll(devices, device => new Member(device, hardware));
    private bool isDisposed;

    internal override bool IsDevice => true;

    internal override Engine Start(Workload workload, Action<string> warn)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        Array.ForEach(devices, device => NamedBackend.RequireAble(device, workload));
        return new TeamEngine(Cpu(threads).Start(workload, warn), new(Task.FromResult(members), workload, warn));
    }

    private protected override void Release()
    {
        isDisposed = true;
        Array.ForEach(members, member => member.Dispose());
    }
}
