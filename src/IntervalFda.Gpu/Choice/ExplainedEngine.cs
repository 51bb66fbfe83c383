namespace IntervalFda.Gpu;

/// <summary>The CPU engine, with the reason why `auto` chose it.</summary>
internal sealed class ExplainedEngine(Engine cpu, string reason) : Engine
{
    public override BackendInfo Info => new(cpu.Info.Name, cpu.Info.Device, reason);

    public override int Threads => cpu.Threads;

    public override bool HasSinglePrecision => cpu.HasSinglePrecision;

    public override Engine OneThread => new ExplainedEngine(cpu.OneThread, reason);

    public override IResampler Prepare(ResamplingProblem problem) => cpu.Prepare(problem);

    public override BandEdges Band(
        BandProblem problem, Action<int>? progress, CancellationToken cancellation) =>
        cpu.Band(problem, progress, cancellation);
}
