namespace IntervalFda.Benchmarks;

/// <summary>
/// Prints what the fast estimator gains in seconds × squared Monte Carlo error, in whole fits on the cpu back end, and
/// how long it and Numba take to reach one error.
/// </summary>
internal static class FastTargets
{
    private const int Rounds = 5, Keep = 100;

    /// <summary>The error to reach, as a share of the response's standard deviation.</summary>
    private const double Error = 1e-4;

    public static void Print(string python)
    {
        List<Case> cases =
        [
            new("paper", Simulation.Generate(2, 100, 100), JobSize.Paper, 128_000, Target: 35),
            new("large", Simulation.Generate(2, 1000, 365), JobSize.Large, 6400, Target: 150),
        ];
        if (Shapes.Oman("train.csv") is { } oman)
        {
            cases.Insert(0, new("Oman", oman, JobSize.Small, 1_000_000, Target: 12));
        }
        using var peers = Contestant.Peers(python);
        var results = cases.ConvertAll(each => Measure(each, peers));

        Console.WriteLine($"{Machine.Description}; {CpuEngine.Widest(null).Info.Device}");
        var table = Console.Out;
        void Row(string title, Func<Round, double> value) =>
            table.Row([title, .. results.Select(rounds => $"{new Measured(rounds.Select(value))}")]);

        table.Header(["plain over fast", .. cases.Select(each => each.Name)]);
        Row("variance of a resample", round => round.Plain.Needed / round.Fast.Needed);
        Row("time of a resample", round => round.Plain.Each / round.Fast.Each);
        Row("seconds × squared error", round => round.Plain.Seconds / round.Fast.Seconds);
        table.Row(["target", .. cases.Select(each => $"{each.Target}")]);
        table.Header([$"seconds to an error of {Error:0e0}", .. cases.Select(each => each.Name)]);
        Row("`cpu`", round => round.Plain.Seconds);
        Row("`cpu --fast`", round => round.Fast.Seconds);
        Row("`cpu --fast --precision single`", round => round.FastSingle.Seconds);
        Row("Numba", round => round.Plain.Needed * round.Numba);
        Row("Numba with the same two steps", round => round.Fast.Needed * round.FastNumba);
    }

    /// <summary>The peers compute the same estimators, so they need as many resamples.</summary>
    private static Round[] Measure(Case shape, Contestant peers)
    {
        Cost Fit(bool isFast, Precision precision, int seed)
        {
            var options = shape.Size.Options with { Resamples = shape.Resamples, Keep = Keep, Seed = (ulong)seed };
            var model = IntervalRegression.Fit(
                shape.Data.Response, shape.Data.Predictors, options with { Fast = isFast, Precision = precision });
            var run = model.MonteCarlo!;
            double needed = run.Resamples * Math.Pow(run.RelativeError / Error, 2);
            return new(run.Elapsed.TotalSeconds / run.Resamples, needed);
        }

        double Peer(string name) => 1e-6 * peers.Time(name, shape.Size, shape.Resamples / 64);
        Round Run(int seed) => new(
            Fit(false, Precision.Double, seed), Fit(true, Precision.Double, seed), Fit(true, Precision.Single, seed),
            Peer("numba"), Peer("numba-fast"));

        Console.Error.WriteLine(shape.Name);
        // The first round compiles everything.
        return [.. Enumerable.Range(0, Rounds + 1).Select(Run).ToArray().Skip(1)];
    }

    private sealed record Case(string Name, IntervalData Data, JobSize Size, int Resamples, double Target);

    /// <summary>The seconds of a resample, and the resamples that reach the error.</summary>
    private sealed record Cost(double Each, double Needed)
    {
        public double Seconds => Each * Needed;
    }

    private sealed record Round(Cost Plain, Cost Fast, Cost FastSingle, double Numba, double FastNumba);
}
