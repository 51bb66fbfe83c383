namespace IntervalFda.Benchmarks;

/// <summary>
/// Run as two MPI ranks. It times whole fits of one thread: alone, on both ranks, and with a checkpoint. Two separate
/// fits of half the work, at once, show what the two cores can give at all.
/// </summary>
internal static class LongRunTargets
{
    private const int Rounds = 5;

    private static readonly Case[] Cases =
    [
        new("paper", JobSize.Paper, new() { Resamples = 192_000 }),
        new("large", JobSize.Large, new() { Resamples = 2560 }),
        new("plain", JobSize.Paper, new() { Resamples = 160_000, Fast = false }),
    ];

    /// <summary>The cases of these names, or all.</summary>
    public static void Print(string[] names)
    {
        using var cluster = MpiCluster.Join();
        if (cluster.Size != 2)
        {
            throw new InvalidOperationException("Start it with `mpiexec -n 2`.");
        }
        Case[] cases = Array.FindAll(Cases, each => names.Length == 0 || names.Contains(each.Name));
        Round[][] results = Array.ConvertAll(cases, each => Measure(each, cluster));
        if (cluster.Rank > 0)
        {
            return;
        }
        Console.WriteLine($"{Machine.Description}; {CpuEngine.Widest(1).Info.Device}");
        void Row(string title, Func<Round, double> value) =>
            Console.Out.Row([title, .. results.Select(rounds => $"{new Measured(rounds.Select(value))}")]);

        Console.Out.Header(["", .. cases.Select(each => each.Name)]);
        Row("one process, seconds", round => round.Alone);
        Row("speed of two ranks", round => round.Alone / round.Shared);
        Row("speed of two separate halves", round => round.Alone / round.Halves);
        Row("time with a checkpoint", round => round.Saved / round.Alone);
    }

    private static Round[] Measure(Case shape, MpiCluster cluster)
    {
        var (response, predictors) = shape.Size.Data();
        var options = shape.Options with { Basis = shape.Size.Options.Basis, Backend = Backend.Cpu(1) };
        var half = options with { Resamples = options.Resamples / 2 };
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        var (y, x) = new JobSize(10, 1, 1, 1).Data();
        void Meet() => IntervalRegression.Fit(y, x, new() { Method = Method.Cm, Cluster = cluster });

        double Time(FitOptions chosen, int ranks)
        {
            Meet();
            return Measured.Seconds(() =>
            {
                if (cluster.Rank < ranks)
                {
                    IntervalRegression.Fit(response, predictors, chosen);
                }
                Meet();
            });
        }

        Round Run()
        {
            double halves = Time(half, ranks: 2), shared = Time(options with { Cluster = cluster }, ranks: 2);
            double alone = Time(options, ranks: 1);
            double saved = Time(options with { Checkpoint = path }, ranks: 1);
            File.Delete(path);
            return new(alone, shared, halves, saved);
        }

        // This compiles everything.
        Time(options with { Cluster = cluster, Checkpoint = path }, ranks: 2);
        File.Delete(path);
        return [.. Enumerable.Range(0, Rounds).Select(_ => Run())];
    }

    private sealed record Case(string Name, JobSize Size, FitOptions Options);

    private sealed record Round(double Alone, double Shared, double Halves, double Saved);
}
