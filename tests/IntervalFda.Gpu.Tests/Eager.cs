namespace IntervalFda.Gpu.Tests;

/// <summary>Presents every job as a huge one, so that `auto` takes the GPU for it.</summary>
internal sealed class Eager(Backend auto) : Backend
{
    internal override Engine Start(Workload workload, Action<string> warn) =>
        auto.Start(workload with { Draws = 1e14, MultiplyAdds = 1e14 }, warn);
}
