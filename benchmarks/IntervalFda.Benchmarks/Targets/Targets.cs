using IntervalFda.Gpu;

namespace IntervalFda.Benchmarks;

/// <summary>Times the cpu back end beside NumPy and Numba, and prints its speed targets as Markdown tables.</summary>
internal static class Targets
{
    /// <summary>A shared machine's speed drifts, so contestants take turns, and a ratio is of one round.</summary>
    private const int Rounds = 5, KeptFits = 10_000;

    private static readonly Dictionary<string, double> AgainstNumba =
        new() { ["small"] = 7, ["paper"] = 3.5, ["large"] = 6 };

    /// <summary>Those of the named shapes, or all.</summary>
    public static void Print(string python, string[] names)
    {
        string[] shapes = Array.FindAll(Shapes.Main, shape => names.Length == 0 || names.Contains(shape));
        var problems = shapes.Concat(["few-curves", "full-rank"]).ToDictionary(name => name, Shapes.Problem);
        using Contestant peers = Contestant.Peers(python), avx2 = Contestant.Avx2();
        var device = DeviceList.All().FirstOrDefault(found => found is { Backend: DeviceList.OpenCL, IsUsable: true });
        // A CPU gets its own form of the draws, so the GPU's is timed on it too.
        using Backend? own = device?.Open(), posing = device is null ? null : (device with { IsGpu = true }).Open();
        double OnDevice(Backend? backend, ResamplingProblem problem) =>
            backend is null ? double.NaN : Timing.Resample(problem, backend.Start(default, _ => { }), 1e9);
        var rounds = new Dictionary<string, List<double>>();
        var peak = new Peak(0, 0);
        void Note(string what, double time)
        {
            rounds.TryAdd(what, []);
            rounds[what].Add(time);
        }

        // This compiles the code around the loops.
        Timing.PlainRun(JobSize.Small, 2 * KeptFits);
        for (int round = 1; round <= Rounds; round++)
        {
            Console.Error.WriteLine($"Round {round} of {Rounds}");
            foreach (string shape in shapes)
            {
                ResamplingProblem problem = problems[shape], single = problem.InSingle();
                double Peer(string name, double multiplyAdds) =>
                    peers.Time(name, Shapes.Of(shape), Timing.Resamples(problem, multiplyAdds));
                Note($"numpy {shape}", Peer("numpy", 1e8));
                Note($"numba {shape}", Peer("numba", 3e8));
                Note($"plain {shape}", Timing.PlainRun(Shapes.Of(shape), Timing.Resamples(problem, 1e10)));
                Note($"double {shape}", Timing.Resample(problem with { Offsets = [0] }));
                Note($"numba-single {shape}", Peer("numba-single", 3e8));
                Note($"single {shape}", Timing.Resample(single));
                Note($"one {shape}", Timing.Resample(single, threads: 1));
                Note($"two {shape}", Environment.ProcessorCount switch
                {
                    1 => double.NaN,
                    2 => rounds[$"single {shape}"][^1],
                    _ => Timing.Resample(single, threads: 2),
                });
                Note($"avx2 {shape}", CpuEngine.WidestBits < 512 ? double.NaN : avx2.Time(shape));
                Note($"numba-fast {shape}", Peer("numba-fast", 3e8));
                Note($"fast {shape}", Timing.Resample(problem.Controlled().InSingle()));
                Note($"set-up {shape}", Timing.SetUp(problem));
                Note($"opencl {shape}", OnDevice(own, single));
                Note($"gpu-form {shape}", OnDevice(posing, single));
                peak = peak.Max(Peak.Measure());
            }
            Note("few-curves", Timing.Resample(problems["few-curves"]));
            Note("full-rank", Timing.Resample(problems["full-rank"]));
            if (shapes.Contains("paper"))
            {
                Note("numpy bands", peers.Time("bands", JobSize.Paper, KeptFits));
                Note("cpu bands", Timing.Bands(JobSize.Paper.Band(KeptFits)));
            }
        }

        var times = rounds.ToDictionary(entry => entry.Key, entry => new Measured(entry.Value));
        Console.WriteLine($"{Machine.Description}; {CpuEngine.Widest(null).Info.Device}");
        Console.WriteLine($"OpenCL device: {device?.Name ?? "none"}");
        PrintRatios(shapes, times, shapes.Max(shape => Timing.Allocation(problems[shape])));
        PrintTimes(shapes, times);
        PrintLimits(shapes, times, peak);
    }

    private static void PrintRatios(string[] shapes, Dictionary<string, Measured> times, double bytes)
    {
        Measured Ratio(string over, string under, string shape) =>
            times[$"{over} {shape}"].Over(times[$"{under} {shape}"]);
        static string Met(bool isMet) => isMet ? "yes" : "no";
        static void AtLeast(string what, double target, Measured ratio) => Row(double.IsNaN(ratio.Median)
            ? [what, $"≥ {target}", "not on this machine", ""]
            : [what, $"≥ {target}", $"{ratio}", Met(ratio.Median >= target)]);

        Header("what", "target", "ratio", "met");
        foreach (string shape in shapes)
        {
            AtLeast($"--plain against Numba, {shape}", AgainstNumba[shape], Ratio("numba", "plain", shape));
            Row($"plain against Numba in single, {shape}", "", $"{Ratio("numba-single", "single", shape)}", "");
            Row($"fast against Numba's controls, {shape}", "", $"{Ratio("numba-fast", "fast", shape)}", "");
            Measured setUp = Ratio("set-up", "one", shape);
            Row($"set-up in resamples, {shape}", "≤ 50", $"{setUp}", Met(setUp.Median <= 50));
        }
        (string What, double Target, string Over, string Under)[] ratios =
        [
            ("--plain against NumPy", 8, "numpy", "plain"),
            ("single against double", 1.3, "double", "single"),
            ("two threads against one", 1.85, "one", "two"),
            ("AVX2 against AVX-512", 0.45, "single", "avx2"),
        ];
        foreach (var (what, target, over, under) in ratios)
        {
            Array.ForEach(shapes, shape => AtLeast($"{what}, {shape}", target, Ratio(over, under, shape)));
        }
        if (shapes.Contains("paper"))
        {
            AtLeast("OpenCL against NumPy, paper", 1, Ratio("numpy", "opencl", "paper"));
            AtLeast("bands against NumPy", 5, Ratio("numpy", "cpu", "bands"));
        }
        Measured few = times["few-curves"].Over(times["full-rank"]);
        Row("time with fewer curves than columns", "≤ 3", $"{few}", Met(few.Median <= 3));
        Row("bytes allocated a resample", "0", $"{bytes:0.###}", Met(bytes <= 0));
    }

    private static void PrintTimes(string[] shapes, Dictionary<string, Measured> times)
    {
        (string Who, string Title)[] contestants =
        [
            ("fast", "fast"), ("plain", "a run of `--plain`"), ("single", "plain"), ("double", "plain, double"),
            ("one", "plain, one thread"), ("avx2", "plain, AVX2"), ("opencl", "plain, `opencl`"),
            ("gpu-form", "plain, `opencl` as a GPU"), ("numba-fast", "Numba, fast"), ("numba-single", "Numba, single"),
            ("numba", "Numba"), ("numpy", "NumPy"), ("set-up", "all of the controls' set-up"),
        ];
        Header(["µs a resample", .. shapes]);
        foreach (var (who, title) in contestants)
        {
            Row([title, .. shapes.Select(shape => $"{times[$"{who} {shape}"]}")]);
        }
    }

    private static void PrintLimits(string[] shapes, Dictionary<string, Measured> times, Peak peak)
    {
        Console.WriteLine($"The peak is {peak.MultiplyAdds / 1e3:F1} multiply-adds " +
            $"or {peak.PhiloxRounds / 1e3:F1} Philox rounds a nanosecond.");
        Header("shape", "multiply-adds", "Philox rounds", "limit, µs", "share reached");
        foreach (string name in shapes)
        {
            var shape = Shapes.Of(name);
            Row(name, $"{Peak.MultiplyAddsOf(shape):N0}", $"{Peak.PhiloxRoundsOf(shape):N0}", $"{peak.Limit(shape):N2}",
                $"{100 * peak.Limit(shape) / times[$"single {name}"].Median:F0}%");
        }
    }

    private static void Header(params string[] names) => Console.Out.Header(names);

    private static void Row(params string[] cells) => Console.Out.Row(cells);
}
