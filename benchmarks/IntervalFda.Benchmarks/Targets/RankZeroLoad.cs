namespace IntervalFda.Benchmarks;

/// <summary>
/// Prints what falls on rank 0 alone: the bytes that it receives, their merging, and saving a checkpoint. From the
/// first two it estimates how far ranks of one thread scale. It needs no MPI.
/// </summary>
internal static class RankZeroLoad
{
    private const int Rounds = 5, Merges = 20;

    /// <summary>An assumption, in bytes a second: most of a 100 Gbit/s link.</summary>
    private const double Link = 10e9;

    private const double SecondsBetweenSaves = 30;

    public static void Print()
    {
        ResamplingProblem paper = JobSize.Paper.Problem(), large = JobSize.Large.Problem();
        (string Name, ResamplingProblem Problem)[] cases =
        [
            ("paper", paper.Controlled().InSingle()), ("large", large.Controlled().InSingle()),
            ("paper, plain", paper.InSingle()), ("large, plain", large.InSingle()),
        ];
        Round[][] results = Array.ConvertAll(cases, each => Measure(each.Problem));
        void Row(string title, Func<Round, double> value) =>
            Console.Out.Row([title, .. results.Select(rounds => $"{new Measured(rounds.Select(value))}")]);

        Console.WriteLine($"{Machine.Description}; {CpuEngine.Widest(1).Info.Device}");
        Console.Out.Header(["", .. cases.Select(each => each.Name)]);
        Console.Out.Row(["bytes a resample", .. results.Select(rounds => $"{rounds[0].Bytes:N0}")]);
        Row("making a resample, µs", round => 1e6 * round.Making);
        Row("merging a resample, µs", round => 1e6 * round.Merging);
        Row("MB/s from each thread", round => 1e-6 * round.Bytes / round.Making);
        foreach (int ranks in new[] { 64, 1024 })
        {
            Row($"**estimated** speed of {ranks:N0} ranks",
                round => Math.Min(ranks, round.Making / (round.Merging + round.Bytes / Link)));
        }
        Row("a save with 10,000 kept fits, ms", round => 1e3 * round.Saving);
        Row($"that in % of {SecondsBetweenSaves} s", round => 100 * round.Saving / SecondsBetweenSaves);
    }

    private static Round[] Measure(ResamplingProblem problem)
    {
        var portion = new Portion(0, Arena.RoundUp(1 + (int)(2e9 / problem.Workload(1).MultiplyAdds), Tallies.Unit));
        double resamples = portion.Count;
        using var resampler = CpuEngine.Widest(1).Prepare(problem);
        Round Run()
        {
            Packet? made = null;
            double making = Measured.Seconds(() => made = Tallies.Make(resampler, problem, 0, portion, default));
            using Packet packet = made!;
            // Copies that together outgrow the cache, as the packets of many ranks do.
            double[][] copies = [.. Enumerable.Range(0, Merges).Select(_ => packet.Numbers.ToArray())];
            var tally = new FitTally(problem, keep: 0);
            Merge merge = Tallies.MergeInto(tally);
            double merging = Measured.Seconds(() => Array.ForEach(copies, copy => merge(portion, copy))) / Merges;
            double bytes = sizeof(double) * (double)packet.Numbers.Length;
            return new(bytes / resamples, making / resamples, merging / resamples, SecondsToSave(tally));
        }

        // The first round compiles everything.
        return [.. Enumerable.Range(0, Rounds + 1).Select(_ => Run()).ToArray().Skip(1)];
    }

    private static double SecondsToSave(FitTally tally)
    {
        var kept = new double[new FitOptions().Keep * tally.Moments.Size];
        MathNet.Numerics.Distributions.ContinuousUniform.Samples(new Random(1), kept, 0, 1);
        var stages = new Dictionary<string, SavedStage> { [""] = new([Tallies.StateOf(tally)], kept) };
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        double seconds = Measured.Seconds(
            () => CheckpointFile.Write(Checkpoint.Checked(path), new(new Dictionary<string, string>(), 0), stages));
        File.Delete(path);
        return seconds;
    }

    /// <summary>All but the saving are of one resample.</summary>
    private sealed record Round(double Bytes, double Making, double Merging, double Saving);
}
