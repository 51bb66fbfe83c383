namespace IntervalFda.Compute.Runs;

/// <summary>A back end with no device to choose or release.</summary>
internal sealed class HostBackend(Engine engine) : Backend
{
    internal override Engine Start(Workload workload, Action<string> warn) => engine;
}
