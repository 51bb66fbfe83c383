using System.Diagnostics;

namespace IntervalFda.Gpu.Tests;

/// <summary>What crosses the bus, how long launches are, and that a healthy device is trusted.</summary>
public sealed class DeviceTests : IDisposable
{
    private const int Lanes = 16;

    private readonly WatchedDevice watched = new();

    public void Dispose() => watched.Dispose();

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void Every_device_passes_the_self_test(string name) =>
        Assert.All(new SelfTest(Device(name), Cancellation).Run(), result => Assert.Null(result.Problem));

    [Fact]
    public void The_self_test_runs_every_kernel_and_frees_its_memory()
    {
        using var device = new WatchedDevice(WatchedDevice.GroupGpu);
        var kernels = new HashSet<Type>();
        device.Replace = kernel =>
        {
            kernels.Add(kernel.GetType());
            return kernel;
        };
        Assert.All(new SelfTest(device, Cancellation).Run(), result => Assert.Null(result.Problem));

        Assert.Equal(PtxTests.Kernels.ToHashSet(), kernels);
        Assert.Equal(0, device.Allocated);
    }

    [Theory]
    [InlineData("odd sizes")]
    [InlineData("few curves")]
    [InlineData("penalised")]
    public void After_the_first_batch_nothing_is_allocated_or_sent_and_only_sums_and_a_fit_come_back(string shape)
    {
        var problem = Samples.Awkward(shape).Problem() with { Offsets = [0] };
        watched.BatchBytes = RoomFor(Lanes, problem, watched);
        using var resampler = new NamedBackend(watched).Engine().Prepare(problem);
        var tally = new FitTally(problem, keep: Lanes);
        resampler.Advance(tally, Lanes, null, Cancellation);
        watched.Log.Clear();
        resampler.Advance(tally, 4 * Lanes, null, Cancellation);

        Assert.Equal((0, 0, 0), (watched.Count("allocate"), watched.Count("send"), watched.Count("run Scatter")));
        double sums = 2 * sizeof(double) * tally.Moments.Stride, flags = sizeof(int) * Lanes;
        double fetched = watched.Log.Where(entry => entry.Action == "fetch").Sum(entry => entry.Size);
        Assert.Equal(3 * (sums + flags + sizeof(double) * problem.FitSize), fetched);
    }

    [Fact]
    public void The_check_of_a_first_batch_of_2_MB_fetches_under_1_MB()
    {
        const int count = 2000;
        var problem = Samples.Random(1, 3, 8, size: 8).Problem();
        watched.BatchBytes = RoomFor(count, problem, watched);
        new NamedBackend(watched).Engine().Tally(problem, count, keep: 0);

        Assert.True(sizeof(double) * problem.FitSize * count > 2e6);
        Assert.Equal(1, watched.Count("run Gather"));
        Assert.InRange(watched.Log.Where(entry => entry.Action == "fetch").Sum(entry => entry.Size), 0, 1e6);
    }

    [Fact]
    public async Task A_check_starts_with_its_batch_and_keeps_no_other_job_from_the_device()
    {
        var problem = Samples.Random(1, 12, 5).Problem();
        var shared = new SharedDevice(watched.Found, watched);
        var held = new HeldCpu();
        FitTally Job(Engine cpu)
        {
            FitTally tally = null!;
            shared.Work(cpu, engine => tally = engine.Tally(problem, Lanes), () => { }, Cancellation);
            return tally;
        }

        watched.Before = action => Assert.True(action != "fetch" || held.HasStarted.Task.Wait(TimeSpan.FromMinutes(1)));
        Task<FitTally> waiting = Task.Run(() => Job(held));
        await held.HasStarted.Task;
        FitTally other = await Task.Run(() => Job(held.Host)).WaitAsync(TimeSpan.FromMinutes(1), Cancellation);
        held.MayFinish.SetResult();

        Assert.Null(shared.Failure);
        Agree.On(other, await waiting);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Compiling_counts_as_start_up_and_not_as_resampling(bool isInPool)
    {
        var (sample, pause) = (Samples.Random(1, 12, 5).Plain(), TimeSpan.FromSeconds(0.5));
        watched.Before = action => Thread.Sleep(action == "compile Draws" ? pause : TimeSpan.Zero);
        using Backend backend = isInPool ? new PoolBackend([watched.Found], watched) : new NamedBackend(watched);
        MonteCarloSummary Fit() => sample.Fit(options => options with { Resamples = 8, Backend = backend }).MonteCarlo!;
        var clock = Stopwatch.StartNew();
        MonteCarloSummary first = Fit();

        Assert.InRange(first.Elapsed, TimeSpan.Zero, clock.Elapsed - pause);
        Assert.InRange(first.StartUp, pause, TimeSpan.MaxValue);
        Assert.Equal(TimeSpan.Zero, Fit().StartUp);
    }

    [Theory]
    [InlineData(Precision.Double)]
    [InlineData(Precision.Single)]
    public void In_groups_a_batch_of_the_paper_shape_takes_at_most_eight_launches(Precision precision)
    {
        var problem = precision == Precision.Single ? JobSize.Paper.Problem().InSingle() : JobSize.Paper.Problem();
        using var device = new WatchedDevice(WatchedDevice.GroupGpu);
        new NamedBackend(device).Engine().Tally(problem, 8);

        Assert.Equal(1, device.Count("run GroupFit"));
        Assert.InRange(device.Launches, 1, 8);
    }

    [Fact]
    public void In_groups_a_chunk_of_bands_takes_three_launches()
    {
        using var device = new WatchedDevice(WatchedDevice.GroupGpu);
        new NamedBackend(device).Engine().Band(StageTests.Band(50, new Random(1).NextDouble), null, Cancellation);
        Assert.Equal(3, device.Launches);
    }

    [Fact]
    public void A_problem_too_large_for_shared_memory_gets_the_portable_kernels()
    {
        using var device = new WatchedDevice(WatchedDevice.GroupGpu);
        var problem = Samples.Random(1, 70, 20, 3, 20).Problem();
        Assert.Equal(
            (false, true),
            (DeviceProblem.RunsInGroups(problem, device), DeviceProblem.RunsInGroups(problem.InSingle(), device)));
    }

    [Fact]
    public void An_evaluation_sends_only_MCM_and_keeps_its_workspace_and_all_threads()
    {
        var sample = Samples.Random(1, 30, 9).Plain();
        var backend = new NamedBackend(watched);
        int Allocations(int splits)
        {
            watched.Log.Clear();
            IntervalRegression.Evaluate(new(sample.Response, sample.Predictors), new()
            {
                Fit = sample.Options with { Resamples = 16, Backend = backend },
                Methods = [Method.Cm, Method.Mcm],
                Validation = Validation.Random(splits),
                Level = null,
            }, null, Cancellation);
            return watched.Count("allocate");
        }

        int first = Allocations(1), later = Allocations(12);
        Assert.Equal(12, watched.Count("run WholeFits"));
        Assert.Equal((0, 0), (watched.Count("run SplineValues"), watched.Count("run SplineQuadrature")));
        // Each thread may hold a split's data there while it waits for its turn.
        Assert.InRange(later, 0, first * (Math.Min(12, Environment.ProcessorCount) - 1));
        Assert.Equal(Backend.Cpu().Engine().Threads, backend.Engine().Threads);
    }

    [Fact]
    public void A_batch_stays_within_its_memory()
    {
        var problem = Samples.Random(1, 50, 9).Problem();
        watched.BatchBytes = 2_000_000;
        new NamedBackend(watched).Engine().Tally(problem, 1000);

        Assert.InRange(watched.Log.Where(entry => entry.Action == "allocate").Sum(entry => entry.Size), 1.8e6, 2.1e6);
    }

    [Fact]
    public void Long_kernels_are_cut_into_short_launches()
    {
        var problem = Samples.Awkward("odd sizes").Problem();
        watched.LaunchWork = 30_000;
        Agree.On(new MathNetEngine().Tally(problem, 5), new NamedBackend(watched).Engine().Tally(problem, 5));

        Assert.True(watched.Count("run Draws") > 2 * (problem.Predictors.Length + 1));
        Assert.All(
            watched.Log.Where(entry => entry.Action.StartsWith('r')),
            launch => Assert.InRange(launch.Size, 0, 30_000));
    }

    [Fact]
    public void Progress_comes_after_each_batch_and_cancellation_keeps_the_finished_ones()
    {
        var problem = Samples.Awkward("odd sizes").Problem();
        watched.BatchBytes = RoomFor(Lanes, problem, watched);
        using var source = new CancellationTokenSource();
        watched.Before = _ =>
        {
            if (watched.Count("run WholeFits") == 3)
            {
                source.Cancel();
            }
        };
        var (tally, reported) = (new FitTally(problem, 0), new List<int>());
        using (var resampler = new NamedBackend(watched).Engine().Prepare(problem))
        {
            Assert.Throws<OperationCanceledException>(() => resampler.Advance(tally, 1000, reported.Add, source.Token));
        }

        Assert.Equal([Lanes, 2 * Lanes], reported);
        Assert.Equal((2 * Lanes, 0), (tally.Next, watched.Allocated));
    }

    /// <summary>The second predictor nears the first, so the smallest eigenvalue falls past the cutoff.</summary>
    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void A_healthy_device_is_trusted_however_ill_conditioned_the_job(string name)
    {
        var ranks = new HashSet<int>();
        foreach (int curves in new[] { 9, 11, 40 })
        {
            for (double gap = 1e-2; gap > 1e-6; gap /= 2)
            {
                var sample = Samples.Random(curves, curves, 13);
                var (x, other) = (sample.Predictors[0], sample.Predictors[1]);
                double Near(int i, int j) => x.Lower[i, j] + gap * other.Lower[i, j];
                sample = sample with
                {
                    Predictors =
                    [
                        x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j] + gap),
                        other.Change(Near, (i, j) => Near(i, j) + gap),
                    ],
                };
                ranks.Add(Open(name).Engine().Tally(sample.Problem(), 8).LowestRank);
            }
        }
        Assert.Superset(new HashSet<int> { 5, 8, 10 }, ranks);
    }

    /// <summary>A CPU whose resamples wait for the test.</summary>
    private sealed class HeldCpu : Engine, IResampler
    {
        private ResamplingProblem? prepared;

        public TaskCompletionSource HasStarted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource MayFinish { get; } = new();

        public override Engine Host { get; } = CpuEngine.Widest(1);

        public override BackendInfo Info => Host.Info;

        public override IResampler Prepare(ResamplingProblem problem)
        {
            prepared = problem;
            return this;
        }

        public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation) =>
            Host.Band(problem, progress, cancellation);

        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            HasStarted.SetResult();
            MayFinish.Task.Wait(cancellation);
            using var resampler = Host.Prepare(prepared!);
            resampler.Advance(tally, until, progress, cancellation);
        }

        public void Dispose() => prepared = null;
    }
}
