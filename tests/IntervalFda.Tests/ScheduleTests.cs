namespace IntervalFda.Tests;

/// <summary>Each item is its own number, so the merged numbers show any gap, repeat or disorder.</summary>
public sealed class ScheduleTests : IDisposable
{
    private const int First = 5, End = 3000;

    private readonly List<double> merged = [];
    private readonly Shares shares = new();
    private readonly Schedule schedule;

    public ScheduleTests() => schedule =
        new(new(First, End), 16, (_, numbers) => merged.AddRange(numbers), shares) { RepeatsOverdue = true };

    public void Dispose() => schedule.Dispose();

    [Fact]
    public void Portions_meet_at_whole_units_and_are_merged_in_order()
    {
        foreach (int pause in new[] { 0, 1, 3 })
        {
            schedule.Employ(new($"{pause}", 10), (portion, ended) =>
            {
                Assert.True(portion.End % 16 == 0 || portion.End == End);
                Thread.Sleep(pause);
                return Numbers(portion, ended);
            });
        }
        Complete();
    }

    [Fact]
    public void A_portion_that_hangs_or_is_given_up_goes_to_another_worker()
    {
        using var taken = new CountdownEvent(2);
        schedule.Employ(new("hung", 16), (_, ended) =>
        {
            taken.Signal();
            ended.WaitHandle.WaitOne();
            throw new OperationCanceledException();
        });
        var lost = new Worker("lost", 1024);
        schedule.Start(lost, ended => Assert.Throws<IOException>(() => schedule.MakeOne(lost, (_, _) =>
        {
            taken.Signal();
            throw new IOException();
        }, ended)));
        taken.Wait(TestContext.Current.CancellationToken);
        schedule.Employ(new("sound", 16), Numbers);

        Complete();
        Assert.Equal("sound", Assert.Single(shares.ToArray()).Worker);
    }

    [Fact]
    public void A_workers_error_is_the_callers()
    {
        schedule.Employ(new("broken", 16), (_, _) => throw new IOException("why"));
        Assert.Equal("why", Assert.Throws<IOException>(Complete).Message);
    }

    [Theory]
    [InlineData(Precision.Double)]
    [InlineData(Precision.Single)]
    public void Portions_of_resamples_merge_to_the_bits_of_one_engine(Precision precision)
    {
        var problem = Samples.Random(1, 31, 13).Problem();
        problem = precision == Precision.Single ? problem with { Whitening = Whitening.Of(problem) } : problem;
        FitTally expected = new(problem, keep: 300), found = new(problem, keep: 300);
        using var resampler = CpuEngine.Widest(2).Prepare(problem);
        resampler.Advance(expected, 1001, null, TestContext.Current.CancellationToken);

        foreach (var portion in new Portion[] { new(0, 256), new(256, 640), new(640, 1001) })
        {
            using var packet = Tallies.Make(resampler, problem, 300, portion, TestContext.Current.CancellationToken);
            Tallies.MergeInto(found)(portion, packet.Numbers);
        }
        Assert.Equal(Tallies.StateOf(expected), Tallies.StateOf(found));
        Assert.Equal(expected.Kept, found.Kept);
    }

    private static Packet Numbers(Portion portion, CancellationToken ended) =>
        Packet.Of([.. Enumerable.Range(portion.First, portion.Count)]);

    private void Complete()
    {
        schedule.Complete(null, TestContext.Current.CancellationToken);
        Assert.Equal(Enumerable.Range(First, End - First).Select(n => (double)n), merged);
    }
}
