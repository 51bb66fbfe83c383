namespace IntervalFda.Tests.Backends;

/// <summary>
/// Short ways to run an engine. A width that the processor lacks is imitated, so all three always run.
/// </summary>
internal static class Runs
{
    public static readonly int[] Widths = [512, 256, 128];

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static CpuEngine Widest(int threads) => new(Math.Max(128, CpuEngine.WidestBits), threads);

    /// <summary>Keeps every fit.</summary>
    public static FitTally Tally(this Engine engine, ResamplingProblem problem, int count, int first = 0)
    {
        var tally = new FitTally(problem, count, first);
        using var resampler = engine.Prepare(problem);
        resampler.Advance(tally, first + count, null, Cancellation);
        return tally;
    }

    public static double Largest(IEnumerable<double> values) =>
        values.Aggregate(0.0, (a, b) => Math.Max(a, Math.Abs(b)));

    /// <summary>The largest difference, as a share of the largest expected value. NaN if either has one.</summary>
    public static double Distance(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        return Largest(expected.Zip(actual, (a, b) => a - b)) / Math.Max(Largest(expected), double.Epsilon);
    }

    /// <summary>
    /// The smallest eigenvalue, which grows as the width squared, falls on either side of the cutoff.
    /// </summary>
    public static ResamplingProblem AtCutoff()
    {
        static ResamplingProblem Of(double width) =>
            Samples.Random(3, 30, 9, 1, 4).With(Smooth(new(4), "smooth", 30, 9, width)).Problem();
        double[] values = MathNetEngine.Resample(Of(1e-3), 0).Inverse.Eigenvalues;
        return Of(1.01e-3 * Math.Sqrt(GeneralisedInverse.RelativeTolerance * values[^1] / values[0]));
    }

    /// <summary>Slow waves in narrow intervals, whose higher coefficients are all but collinear.</summary>
    public static IntervalCurves Smooth(Random random, string name, int curves, int points, double width, int waves = 3)
    {
        double[,] weights = Arrays.Create(curves, waves, (_, _) => random.NextDouble());
        double[] grid = Samples.Grid(points);
        double Value(int i, int j) => Enumerable.Range(0, waves).Sum(k => weights[i, k] * Math.Cos(3 * k * grid[j]));
        return new(name, grid, Arrays.Create(curves, points, Value),
            Arrays.Create(curves, points, (i, j) => Value(i, j) + width));
    }
}
