using MathNet.Numerics.Statistics;

namespace IntervalFda.Tests.Backends;

/// <summary>Streaming, threads, pauses and cancellation.</summary>
public class TallyTests
{
    [Theory]
    [InlineData(512, 301)]
    [InlineData(256, 301)]
    [InlineData(128, 301)]
    [InlineData(512, 2)]
    [InlineData(0, 41)]
    public void Streamed_moments_are_those_of_the_fits(int bits, int count)
    {
        var problem = Samples.Awkward("odd sizes").Problem();
        var tally = (bits == 0 ? new MathNetEngine() : (Engine)new CpuEngine(bits, 2)).Tally(problem, count, first: 5);
        double[][] entries = [.. Enumerable.Range(0, problem.FitSize).Select(
            e => tally.Kept.Chunk(problem.FitSize).Select(fit => fit[e]).ToArray())];
        Assert.Equal(count, tally.Moments.Count);
        Assert.InRange(
            Runs.Distance([.. entries.Select(ArrayStatistics.Mean)], tally.Moments.Mean[..problem.FitSize]), 0, 1e-14);
        Assert.True(problem.Offsets.Length > 20);
        foreach (int offset in problem.Offsets)
        {
            int[] starts = Arrays.Indices(problem.FitSize - offset);
            Assert.InRange(Runs.Distance(
                [.. starts.Select(e => ArrayStatistics.Covariance(entries[e], entries[e + offset]))],
                [.. starts.Select(e => tally.Moments.Covariance(e + offset, e))]), 0, 1e-13);
        }
    }

    [Fact]
    public void Lags_pair_the_entries_of_neighbouring_rows_and_columns()
    {
        Assert.Equal([0, 1, 9, 10, 11, 19, 20, 21], Moments.OffsetsWithin(2, 1, 10));
        Assert.Equal([0, 1, 2, 3, 4, 5], Moments.OffsetsWithin(1, 2, 3));
    }

    [Theory]
    [InlineData("odd sizes")]
    [InlineData("few curves")]
    [InlineData("constant")]
    [InlineData("smooth")]
    public void Threads_and_pauses_change_no_bit(string name)
    {
        var problem = Problem(name);
        var expected = Runs.Widest(1).Tally(problem, 1500);
        foreach (int threads in new[] { 2, 3, 16 })
        {
            var tally = new FitTally(problem, 1500);
            using var resampler = Runs.Widest(threads).Prepare(problem);
            resampler.Advance(tally, threads / 2 * 128, null, Runs.Cancellation);
            resampler.Advance(tally, 1500, null, Runs.Cancellation);
            Assert.Equal(expected.Kept, tally.Kept);
            Assert.Equal(expected.Moments.Mean, tally.Moments.Mean);
            Assert.Equal(expected.Moments.Products, tally.Moments.Products);
        }
    }

    [Theory]
    [InlineData("odd sizes")]
    [InlineData("few curves")]
    [InlineData("smooth")]
    public void A_fit_does_not_depend_on_its_lane_or_its_neighbours(string name)
    {
        var problem = Problem(name);
        foreach (var engine in Runs.Widths.Select(bits => new CpuEngine(bits, 1)))
        {
            Assert.Equal(
                engine.Tally(problem, 20).Kept[(3 * problem.FitSize)..], engine.Tally(problem, 17, first: 3).Kept);
        }
    }

    [Theory]
    [InlineData("odd sizes")]
    [InlineData("few curves")]
    [InlineData("penalised")]
    [InlineData("smooth")]
    public void The_resampling_loop_allocates_nothing(string name)
    {
        var problem = Problem(name);
        using var resampler = Runs.Widest(1).Prepare(problem);

        // Now and then a reading is kilobytes too high, even for one resample. What the loop itself allocates
        // is in every repeat of the same resamples.
        long Allocated(int count) => Enumerable.Range(0, 4).Min(_ =>
        {
            var (tally, cancellation) = (new FitTally(problem, keep: 2000), Runs.Cancellation);
            long before = GC.GetAllocatedBytesForCurrentThread();
            resampler.Advance(tally, count, null, cancellation);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });

        Assert.InRange(Allocated(1), Allocated(2560), 1000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_cancelled_run_resumes_to_the_same_bits(int threads)
    {
        var problem = Samples.Random(1, 8, 5, 1, 3).Problem();
        var engine = Runs.Widest(threads);
        var tally = new FitTally(problem, keep: 0);
        using var resampler = engine.Prepare(problem);
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => resampler.Advance(tally, int.MaxValue, _ => stop.Cancel(), stop.Token));

        int until = tally.Next + 1000, caller = Environment.CurrentManagedThreadId;
        var reports = new List<(int Done, int Thread)>();
        resampler.Advance(
            tally, until, done => reports.Add((done, Environment.CurrentManagedThreadId)), Runs.Cancellation);
        Assert.Equal(engine.Tally(problem, until).Moments.Products, tally.Moments.Products);
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(until, reports[^1].Done);
        Assert.All(reports, report => Assert.Equal(caller, report.Thread));
    }

    [Fact]
    public void A_failure_on_any_thread_reaches_the_caller_and_leaves_the_earlier_items_in_order()
    {
        var finished = new List<int>();
        var work = new OrderedWork(
            1000, 8, (_, item) => ArgumentOutOfRangeException.ThrowIfEqual(item, 100), finished.Add);
        Assert.Throws<ArgumentOutOfRangeException>(() => work.Run(4, _ => { }, Runs.Cancellation));
        Assert.Equal(Enumerable.Range(0, 100), finished);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4097)]
    public void A_thread_count_out_of_range_is_refused(int threads) =>
        Assert.Contains("(threads)", Assert.Throws<InvalidOptionException>(() => Backend.Cpu(threads)).Message);

    [Fact]
    public void The_cpu_back_end_is_the_reference_only_where_there_is_no_SIMD()
    {
        CpuEngine.WarmUp();
        var model = Samples.Random(1, 8, 5, 1, 3).Fit(
            options => options with { Backend = Backend.Cpu(), Resamples = 3 });
        Assert.Equal(System.Numerics.Vector.IsHardwareAccelerated ? "cpu" : "mathnet", model.Backend.Name);
    }

    private static ResamplingProblem Problem(string name) =>
        name == "smooth" ? Runs.AtCutoff() : Samples.Awkward(name).Problem();
}
