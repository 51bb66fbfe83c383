namespace IntervalFda.Gpu;

/// <summary>Shares resamples and bands among devices, and perhaps the CPU. The CPU does all else.</summary>
internal sealed class PoolEngine(Engine cpu, JobDevices devices) : Engine
{
    /// <summary>A device's first portion: enough to time it by, and little to make again if it fails.</summary>
    private const int DeviceResamples = 1024, DeviceCurves = 32;

    /// <summary>The CPU finds the bands of a few curves at once.</summary>
    private const int CurvesPerThread = 4 * Tiles.Columns;

    /// <summary>The resamples that show whether a problem is deficient.</summary>
    private const int RankPilots = 8;

    public override BackendInfo Info => devices.Describe(cpu.Info);

    public override int Threads => cpu.Threads;

    public override Engine OneThread => new PoolEngine(cpu.OneThread, devices);

    public override TimeSpan StartUp => devices.StartUp;

    public override Engine Host => cpu.Host;

    public override bool HasSinglePrecision => cpu.HasSinglePrecision || !devices.HasCpu;

    public override IResampler Prepare(ResamplingProblem problem)
    {
        var isDeficient = new Lazy<bool>(() => IsDeficient(problem));
        string? ExclusionReason(FoundDevice device) => Obstacle(device, problem.Workload(1)) ??
            (isDeficient.Value ? "the design is of deficient rank, which a GPU would hand back" : null);

        var least = (Tallies.LeastFor(cpu), DeviceResamples);
        var pool = new WorkerPool<IResampler>(devices, cpu, engine => engine.Prepare(problem), ExclusionReason, least);
        return new Resampler(problem, devices, pool);
    }

    public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation)
    {
        int curves = problem.Design.RowCount, points = problem.Values.RowCount, done = 0;
        var band = BandEdges.Zero(curves, points);
        Packet Find(Engine engine, Portion portion, Action<int>? report, CancellationToken token)
        {
            Matrix rows = problem.Design.Rows([.. Enumerable.Range(portion.First, portion.Count)]);
            BandEdges edges = engine.Band(problem with { Design = rows }, report, token);
            var packet = Packet.Of(edges.Low.Flat());
            packet.Append(edges.High.Flat());
            return packet;
        }

        void Merge(Portion portion, ReadOnlySpan<double> edges)
        {
            edges[..(edges.Length / 2)].CopyTo(band.Low.Flat()[(portion.First * points)..]);
            edges[(edges.Length / 2)..].CopyTo(band.High.Flat()[(portion.First * points)..]);
            done = portion.End;
        }

        var least = (CurvesPerThread * Threads, DeviceCurves);
        using var pool = new WorkerPool<Engine>(
            devices, cpu, engine => engine, device => Obstacle(device, default), least);
        if (!pool.IsAlone)
        {
            using var schedule = new Schedule(new(0, curves), 1, Merge, devices.Shares) { RepeatsOverdue = true };
            pool.Complete(schedule, (engine, part, ended) => Find(engine, part, null, ended), progress, cancellation);
        }
        if (new Portion(done, curves) is { Count: > 0 } rest)
        {
            using var edges = Find(pool.OnCpu(), rest, count => progress?.Invoke(rest.First + count), cancellation);
            Merge(rest, edges.Numbers);
            devices.Shares.Add(JobDevices.Cpu, rest.Count);
        }
        return band;
    }

    private static string? Obstacle(FoundDevice device, Workload workload) =>
        device.Obstacle(workload) is { } obstacle ? $"{device} cannot be used: {obstacle}" : null;

    private bool IsDeficient(ResamplingProblem problem)
    {
        problem = problem with { Offsets = [0], Whitening = null };
        return Host.Tally(problem, RankPilots, keep: 0, default).LowestRank < problem.FullRank;
    }

    private sealed class Resampler(ResamplingProblem problem, JobDevices devices, WorkerPool<IResampler> pool)
        : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            if (tally.Next < until && !pool.IsAlone)
            {
                Packet Make(IResampler resampler, Portion portion, CancellationToken ended) =>
                    Tallies.Make(resampler, problem, tally.KeepUntil, portion, ended);

                using var schedule = new Schedule(
                    new(tally.Next, until), Tallies.Unit, Tallies.MergeInto(tally), devices.Shares)
                {
                    RepeatsOverdue = true,
                };
                pool.Complete(schedule, Make, progress, cancellation);
            }
            if (until - tally.Next is > 0 and int rest)
            {
                pool.OnCpu().Advance(tally, until, progress, cancellation);
                devices.Shares.Add(JobDevices.Cpu, rest);
            }
        }

        public void Dispose() => pool.Dispose();
    }
}
