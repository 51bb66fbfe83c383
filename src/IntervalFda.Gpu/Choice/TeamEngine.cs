namespace IntervalFda.Gpu;

/// <summary>Shares resamples and bands among devices, and perhaps the CPU. The CPU does all else.</summary>
internal sealed class TeamEngine(Engine cpu, Team team) : Engine
{
    /// <summary>A device's first portion: enough to time it by, and little to make again if it fails.</summary>
    private const int DeviceResamples = 1024, DeviceCurves = 32;

    /// <summary>The CPU finds the bands of a few curves at once.</summary>
    private const int CurvesPerThread = 4 * Tiles.Columns;

    /// <summary>The resamples that show whether a problem is deficient.</summary>
    private const int RankPilots = 8;

    public override BackendInfo Info => team.Describe(cpu.Info);

    public override int Threads => cpu.Threads;

    public override Engine OneThread => new TeamEngine(cpu.OneThread, team);

    public override TimeSpan StartUp => team.StartUp;

    public override Engine Host => cpu.Host;

    public override bool HasSinglePrecision => cpu.HasSinglePrecision || !team.HasCpu;

    public override IResampler Prepare(ResamplingProblem problem)
    {
        var isDeficient = new Lazy<bool>(() => IsDeficient(problem));
        string? Excuse(FoundDevice device) => Obstacle(device, problem.Workload(1)) ??
            (isDeficient.Value ? "the design is of deficient rank, which a GPU would hand back" : null);

        var least = (Tallies.LeastFor(cpu), DeviceResamples);
        return new Resampler(problem, team, new(team, cpu, engine => engine.Prepare(problem), Excuse, least));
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
        using var crew = new Crew<Engine>(team, cpu, engine => engine, device => Obstacle(device, default), least);
        if (!crew.IsAlone)
        {
            using var schedule = new Schedule(new(0, curves), 1, Merge, team.Shares) { RepeatsOverdue = true };
            crew.Complete(schedule, (engine, part, ended) => Find(engine, part, null, ended), progress, cancellation);
        }
        if (new Portion(done, curves) is { Count: > 0 } rest)
        {
            using var edges = Find(crew.OnCpu(), rest, count => progress?.Invoke(rest.First + count), cancellation);
            Merge(rest, edges.Numbers);
            team.Shares.Add(Team.Cpu, rest.Count);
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

    private sealed class Resampler(ResamplingProblem problem, Team team, Crew<IResampler> crew) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            if (tally.Next < until && !crew.IsAlone)
            {
                Packet Make(IResampler resampler, Portion portion, CancellationToken ended) =>
                    Tallies.Make(resampler, problem, tally.KeepUntil, portion, ended);

                using var schedule = new Schedule(
                    new(tally.Next, until), Tallies.Unit, Tallies.MergeInto(tally), team.Shares)
                {
                    RepeatsOverdue = true,
                };
                crew.Complete(schedule, Make, progress, cancellation);
            }
            if (until - tally.Next is > 0 and int rest)
            {
                crew.OnCpu().Advance(tally, until, progress, cancellation);
                team.Shares.Add(Team.Cpu, rest);
            }
        }

        public void Dispose() => crew.Dispose();
    }
}
