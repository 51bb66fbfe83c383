using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using IntervalFda.Compute.Mpi;

namespace IntervalFda.Tests;

/// <summary>A shared fit is judged by the bytes of its model file, against a fit by one process.</summary>
public sealed class ClusterTests : IDisposable
{
    private static readonly Sample Data = Samples.Random(1, 31, 13);

    /// <summary>A model names its back end, so all have the same.</summary>
    private static readonly FitOptions Usual =
        Data.Options with { Resamples = 3001, Keep = 700, Backend = Backend.Cpu(1) };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>One of .NET's own libraries stands in for MPI's.</summary>
    [Fact]
    public void The_symbols_of_an_MPI_library_are_visible_to_its_plug_ins()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs a Linux library.");
        static bool IsVisible() =>
            NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "CompressionNative_Crc32", out _);
        string path = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "libSystem.IO.Compression.Native.so");
        NativeLibrary.Load(path);

        Assert.False(IsVisible());
        Assert.NotNull(MpiLibrary.TryLoad(path));
        Assert.True(IsVisible());
    }

    [Theory]
    [InlineData(1, "plain")]
    [InlineData(2, "plain")]
    [InlineData(8, "plain")]
    [InlineData(3, "single")]
    [InlineData(5, "tolerance")]
    [InlineData(3, "bootstrap")]
    [InlineData(3, "crm bootstrap")]
    [InlineData(3, "fast")]
    [InlineData(4, "fast tolerance single")]
    [InlineData(3, "fast bootstrap")]
    public void Every_rank_gets_the_bits_of_one_process(int size, string kind)
    {
        FitOptions options = LongFits.Of(kind, Data, Usual);
        var ranks = new MemoryWires(size).Run(cluster => Fit(options with { Cluster = cluster }));

        byte[] expected = Bytes(Fit(options));
        Assert.All(ranks, rank => Assert.Equal(expected, Bytes(rank.Result ?? throw rank.Error!)));
        Assert.Equal(1, ranks[0].Result!.Backend.Shares.Sum(share => share.Share), 1e-12);
    }

    [Fact]
    public void The_others_do_what_a_slow_rank_0_does_not()
    {
        using var helped = new CountdownEvent(2);
        var helpers = new ConcurrentDictionary<int, bool>();
        bool Note(int rank, Message message)
        {
            if (message.Subject == Subject.Made && helpers.TryAdd(rank, true))
            {
                helped.Signal();
            }
            return true;
        }

        // Nobody gets a second portion until both of the others have made one.
        var ranks = new MemoryWires(3) { Passes = Note }.Run(cluster =>
        {
            int portions = 0;
            void Wait() => _ = (cluster.Rank == 0 || portions++ > 0) && helped.Wait(TimeSpan.FromMinutes(1));
            return Fit(Usual with { Cluster = cluster, Backend = new Hooked(_ => Wait()) });
        });

        Assert.Equal(Bytes(Fit(Usual)), Bytes(ranks[0].Result!));
        Assert.Subset(
            ranks[0].Result!.Backend.Shares.Select(share => share.Worker).ToHashSet(),
            new HashSet<string> { "rank 1", "rank 2" });
    }

    [Fact]
    public void A_cluster_takes_one_fit_after_another()
    {
        FitOptions[] fits = [Usual, Usual with { Method = Method.Cm }, Usual with { Seed = 2 }];
        var ranks = new MemoryWires(4).Run(
            cluster => Array.ConvertAll(fits, options => Fit(options with { Cluster = cluster })));

        Assert.All(ranks, rank => Assert.Equal(fits.Select(Fit).Select(Bytes), rank.Result!.Select(Bytes)));
    }

    [Theory]
    [InlineData("seed", "rank 2 holds another fit than rank 0: the option Seed is 2 there, and 1 here")]
    [InlineData("resamples", "rank 2 holds another fit than rank 0: the option Resamples is 5 there, and 3001 here")]
    [InlineData("data", "rank 2 holds another fit than rank 0: the checksum of the data of 'y'")]
    [InlineData("precision", "rank 2 has come to 'fast, double precision")]
    [InlineData("absence", "rank 2 left without this fit")]
    public void A_rank_that_is_out_of_step_ends_the_fit(string fault, string message)
    {
        var ranks = new MemoryWires(4).Run(cluster =>
        {
            var options = Usual with { Cluster = cluster, Precision = Precision.Single };
            return (cluster.Rank == 2 ? fault : null) switch
            {
                "seed" => Fit(options with { Seed = 2 }),
                "resamples" => Fit(options with { Resamples = 5 }),
                "data" => (Data with { Response = Data.Response.Map(value => value + 1e-9) }).Fit(_ => options),
                "precision" => Fit(options with { Backend = Backend.MathNet() }),
                "absence" => null,
                _ => Fit(options),
            };
        });

        Assert.All(ranks, rank => Assert.Null(rank.Result));
        Assert.All([0, 1, 3], rank => Assert.Contains(message, ranks[rank].Error!.Message));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_failed_rank_ends_the_fit_on_all_and_the_checkpoint_holds(int failing)
    {
        var options = Usual with { Checkpoint = scratch["fit.ckpt"] };
        // A tolerance that is never met has rank 0 merge the first 1,024 before anyone starts on more.
        options = options with { Tolerance = 1e-9 };
        using var failed = new ManualResetEventSlim();
        var ranks = new MemoryWires(3).Run(cluster => Fit(options with
        {
            Cluster = cluster,
            Backend = new Hooked(first =>
            {
                if (first >= 1024 && cluster.Rank == failing)
                {
                    failed.Set();
                    throw new IOException("it broke");
                }
                _ = first >= 1024 && failed.Wait(TimeSpan.FromMinutes(1));
            }),
        }));
        Assert.IsType<IOException>(ranks[failing].Error);
        Assert.All(ranks.Where((_, rank) => rank != failing),
            rank => Assert.Equal($"MPI rank {failing} (on node0) failed: it broke", rank.Error!.Message));

        var resumed = new MemoryWires(2).Run(cluster => Fit(options with { Cluster = cluster }))[0].Result!;
        Assert.Equal(Bytes(Fit(options with { Checkpoint = null })), Bytes(resumed));
        // A thousand plain resamples are made beside the fast ones.
        Assert.InRange(resumed.Backend.Shares.Single(share => share.Worker == "checkpoint").Share, 1024 / 4001.0, 1);
    }

    [Fact]
    public void A_rank_that_falls_silent_ends_the_fit_on_all()
    {
        bool isDead = false;
        var wires = new MemoryWires(3)
        {
            Patience = TimeSpan.FromSeconds(1),
            Passes = (rank, message) => rank != 2 || !(isDead |= message.Subject == Subject.Ready),
        };
        var ranks = wires.Run(cluster => Fit(Usual with { Cluster = cluster }));

        Assert.StartsWith("MPI rank 2 has been silent for 1 s", ranks[0].Error!.Message);
        Assert.All(ranks, rank => Assert.IsType<IntervalFdaException>(rank.Error));
    }

    [Fact]
    public void A_start_that_never_ends_is_given_up()
    {
        var never = new TaskCompletionSource<IWire>();
        var error = Assert.Throws<IntervalFdaException>(
            () => new Communicator(never.Task.GetAwaiter().GetResult, TimeSpan.FromMilliseconds(10)));
        never.SetException(new IOException());
        Assert.StartsWith("MPI did not start", error.Message);
    }

    [Fact]
    public void The_warning_of_another_ranks_back_end_reaches_rank_0()
    {
        var ranks = new MemoryWires(3).Run(cluster => Fit(Usual with
        {
            Cluster = cluster,
            Backend = new Hooked(_ => { }, cluster.Rank == 1 ? "Its GPU failed." : null),
        }));
        Assert.Equal(
            ["MPI rank 1 (on node1): Its GPU failed."], ranks[0].Result!.Warnings.Except(Fit(Usual).Warnings));
    }

    [Fact]
    public void Local_ranks_count_within_each_node() => Assert.Equal(
        [0, 0, 1, 1, 2], new MemoryWires(5).Run(cluster => cluster.LocalRank).Select(rank => rank.Result));

    [Theory]
    [InlineData("8 ff a,8 ff a,8 ff a,4 f b", new[] { 2, 3, 3, 4 })]
    [InlineData("4 0f a,4 f0 a", new[] { 4, 4 })]
    [InlineData("4 0f a,4 f0 a,4 0f a,4 f0 a", new[] { 2, 2, 2, 2 })]
    [InlineData("2 ffff a,2 ffff a,2 ffff a", new[] { 1, 1, 1 })]
    public void Ranks_share_the_cores_that_they_may_run_on(string coresMasksAndNodes, int[] threads)
    {
        Place[] places = Array.ConvertAll(coresMasksAndNodes.Split(','), Place.Parse);
        Assert.Equal(threads, places.Select((_, rank) => Seat.Of(rank, places).Threads));
    }

    [Theory]
    [InlineData("abc", "a,b,c")]
    [InlineData("ab", "a,b,a,b,a")]
    [InlineData("abcde", "ace,bd")]
    [InlineData("", ",")]
    public void Devices_are_dealt_by_local_rank(string devices, string dealt)
    {
        string[] hands = dealt.Split(',');
        Assert.Equal(hands, hands.Select((_, rank) => new string(new Seat(rank, hands.Length, 1).Deal([.. devices]))));
    }

    private static IntervalModel Fit(FitOptions options) => Data.Fit(_ => options);

    private byte[] Bytes(IntervalModel model) => LongFits.Bytes(model, scratch);

    /// <summary>One thread of the CPU, which tells of each portion's first resample before it makes it.</summary>
    private sealed class Hooked(Action<int> before, string? warning = null) : Backend
    {
        internal override Engine Start(Workload workload, Action<string> warn)
        {
            if (warning is not null)
            {
                warn(warning);
            }
            return new HookedEngine(CpuEngine.Widest(1), before);
        }
    }

    private sealed class HookedEngine(Engine cpu, Action<int> before) : Engine
    {
        public override BackendInfo Info => cpu.Info;

        public override bool HasSinglePrecision => cpu.HasSinglePrecision;

        /// <summary>Pilots are no portions.</summary>
        public override Engine Host => cpu;

        public override IResampler Prepare(ResamplingProblem problem) =>
            new HookedResampler(cpu.Prepare(problem), before);

        public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation) =>
            cpu.Band(problem, progress, cancellation);
    }

    private sealed class HookedResampler(IResampler resampler, Action<int> before) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            before(tally.Next);
            resampler.Advance(tally, until, progress, cancellation);
        }

        public void Dispose() => resampler.Dispose();
    }
}
