namespace IntervalFda.Gpu.Tests;

/// <summary>
/// `auto` with every job presented as a huge one, and a CPU that stalls for as long as a GPU may help. So the GPU does
/// the job, however slow it is.
/// </summary>
internal sealed class Eager : Backend
{
    private readonly AutoBackend auto;
    private volatile Engine? latest;

    public Eager(IHardware hardware) => auto = new(new HostBackend(new StalledCpu(this)), hardware);

    internal override Engine Start(Workload workload, Action<string> warn) =>
        latest = auto.Start(workload with { Draws = 1e14, MultiplyAdds = 1e14 }, warn);

    private protected override void Release() => auto.Dispose();

    private void Stall(CancellationToken cancellation)
    {
        while (latest!.Info.Reason is JobDevices.Unhelped or JobDevices.Measured)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(5);
        }
    }

    private sealed class StalledCpu(Eager owner) : Engine
    {
        public override Engine Host { get; } = CpuEngine.Widest(null);

        public override Engine OneThread => Host.OneThread;

        public override BackendInfo Info => Host.Info;

        public override bool HasSinglePrecision => true;

        public override IResampler Prepare(ResamplingProblem problem) => new Stalled(owner, Host.Prepare(problem));

        public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation)
        {
            owner.Stall(cancellation);
            return Host.Band(problem, progress, cancellation);
        }
    }

    private sealed class Stalled(Eager owner, IResampler resampler) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            owner.Stall(cancellation);
            resampler.Advance(tally, until, progress, cancellation);
        }

        public void Dispose() => resampler.Dispose();
    }
}
