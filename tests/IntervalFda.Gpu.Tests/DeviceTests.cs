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
        new SelfTest(watched, Cancellation).Run();

        Assert.All(PtxTests.Kernels, kernel => Assert.NotEqual(0, watched.Count($"run {kernel.Name}")));
        Assert.Equal(0, watched.Allocated);
    }

    [Theory]
    [InlineData("odd sizes")]
    [InlineData("few curves")]
    [InlineData("penalised")]
    public void After_the_first_batch_nothing_is_allocated_or_sent_and_only_sums_come_back(string shape)
    {
        var problem = Samples.Awkward(shape).Problem() with { Offsets = [0] };
        watched.BatchBytes = RoomFor(Lanes, problem);
        using var resampler = new NamedBackend(watched).Engine().Prepare(problem);
        var tally = new FitTally(problem, keep: Lanes);
        resampler.Advance(tally, Lanes, null, Cancellation);
        watched.Log.Clear();
        resampler.Advance(tally, 4 * Lanes, null, Cancellation);

        Assert.Equal((0, 0, 0), (watched.Count("allocate"), watched.Count("send"), watched.Count("run Exchange")));
        double sums = 2 * sizeof(double) * tally.Moments.Stride, flags = sizeof(int) * Lanes;
        Assert.Equal(3 * (sums + flags), watched.Log.Where(entry => entry.Action == "fetch").Sum(entry => entry.Size));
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
        watched.BatchBytes = RoomFor(Lanes, problem);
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
}
