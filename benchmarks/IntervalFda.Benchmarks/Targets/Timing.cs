namespace IntervalFda.Benchmarks;

/// <summary>Times in microseconds. Like the peers, it takes the median of three runs after a warm-up.</summary>
internal static class Timing
{
    private static readonly CpuEngine AllCores = new(CpuEngine.WidestBits, Environment.ProcessorCount);

    public static double Microseconds(Action work)
    {
        work();
        return 1e6 * new Measured(Enumerable.Range(0, 3).Select(_ => Measured.Seconds(work))).Median;
    }

    /// <summary>Enough resamples to keep the cores busy for about as long whatever the shape.</summary>
    public static int Resamples(ResamplingProblem problem, double multiplyAdds) =>
        Arena.RoundUp(1 + (int)(multiplyAdds / problem.Workload(1).MultiplyAdds), 16) * Environment.ProcessorCount;

    /// <summary>A resample's time, with the variances that the peers leave out.</summary>
    public static double Resample(ResamplingProblem problem, int? threads = null) =>
        Resample(problem, threads is null ? AllCores : new(CpuEngine.WidestBits, threads.Value), 1e9);

    public static double Resample(ResamplingProblem problem, Engine engine, double multiplyAdds)
    {
        int count = Resamples(problem, multiplyAdds);
        using var resampler = engine.Prepare(problem);
        return Microseconds(() => resampler.Advance(new(problem, keep: 0), count, null, default)) / count;
    }

    /// <summary>A resample's share of one whole run of `--plain`, with its pilot, kept fits and co-moments.</summary>
    public static double PlainRun(JobSize shape, int resamples)
    {
        var (response, predictors) = shape.Data();
        var options = shape.Options with { Fast = false, Resamples = resamples };
        return IntervalRegression.Fit(response, predictors, options).MonteCarlo!.Elapsed.TotalMicroseconds / resamples;
    }

    /// <summary>Of the control variates: G⁺, B₀ and the second one's mean.</summary>
    public static double SetUp(ResamplingProblem problem) => Microseconds(() => ControlVariate.Of(problem));

    /// <summary>A kept fit's share of the bands of both limits.</summary>
    public static double Bands(BandProblem problem) =>
        Microseconds(() => Limits.Of(_ => AllCores.Band(problem, null, default))) / problem.Replicates;

    /// <summary>The bytes that the resampling loop allocates for each further resample.</summary>
    public static double Allocation(ResamplingProblem problem)
    {
        using var resampler = AllCores.Prepare(problem);
        long Bytes(int count)
        {
            var tally = new FitTally(problem, keep: 0);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            resampler.Advance(tally, count, null, default);
            return GC.GetTotalAllocatedBytes(precise: true) - before;
        }

        int count = Resamples(problem, 2e9);
        Bytes(count);
        return (double)(Bytes(2 * count) - Bytes(count)) / count;
    }
}
