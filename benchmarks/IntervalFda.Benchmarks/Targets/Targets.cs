using System.Globalization;
using IntervalFda.Gpu;

namespace IntervalFda.Benchmarks;

/// <summary>Times the cpu back end beside NumPy and Numba, and prints its speed targets as Markdown tables.</summary>
internal static class Targets
{
    /// <summary>A shared machine's speed drifts, so the contestants take turns and each keeps its best time.</summary>
    private const int Rounds = 5, KeptFits = 10_000;

    private static readonly double[] AgainstNumba = [6, 2, 3.5];

    public static void Print(string python)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var problems = Shapes.Main.Concat(["few-curves", "full-rank"]).ToDictionary(name => name, Shapes.Problem);
        var band = JobSize.Paper.Band(KeptFits);
        using Contestant peers = Contestant.Peers(python), avx2 = Contestant.Avx2();
        var device = DeviceList.All().FirstOrDefault(found => found is { Backend: DeviceList.OpenCL, IsUsable: true });
        // A CPU gets its own form of the draws, so the GPU's is timed on it too.
        using Backend? own = device?.Open(), posing = device is null ? null : (device with { IsGpu = true }).Open();
        double OnDevice(Backend? backend, ResamplingProblem problem) =>
            backend is null ? double.NaN : Timing.Resample(problem, backend.Start(default, _ => { }), 1e9);
        var times = new Dictionary<string, double>();
        var peak = new Peak(0, 0);
        void Note(string what, double time) => times[what] = Math.Min(time, times.GetValueOrDefault(what, time));
        for (int round = 1; round <= Rounds; round++)
        {
            Console.Error.WriteLine($"Round {round} of {Rounds}");
            foreach (string shape in Shapes.Main)
            {
                var problem = problems[shape];
                Note($"numpy {shape}", peers.Time("numpy", Shapes.Of(shape), Timing.Resamples(problem, 5e8)));
                Note($"numba {shape}", peers.Time("numba", Shapes.Of(shape), Timing.Resamples(problem, 1e9)));
                Note($"cpu {shape}", Timing.Resample(problem));
                Note($"one {shape}", Timing.Resample(problem, threads: 1));
                Note($"two {shape}", Environment.ProcessorCount switch
                {
                    1 => double.NaN,
                    2 => times[$"cpu {shape}"],
                    _ => Timing.Resample(problem, threads: 2),
                });
                Note($"avx2 {shape}", CpuEngine.WidestBits < 512 ? double.NaN : avx2.Time(shape));
                Note($"opencl {shape}", OnDevice(own, problem));
                Note($"gpu-form {shape}", OnDevice(posing, problem));
                peak = peak.Max(Peak.Measure());
            }
            Note("few-curves", Timing.Resample(problems["few-curves"]));
            Note("full-rank", Timing.Resample(problems["full-rank"]));
            Note("numpy bands", peers.Time("bands", JobSize.Paper, KeptFits));
            Note("cpu bands", Timing.Bands(band));
        }

        Console.WriteLine($"{Machine.Description}; {CpuEngine.Widest(null).Info.Device}");
        Console.WriteLine($"OpenCL device: {device?.Name ?? "none"}\n");
        PrintRatios(times, Shapes.Main.Max(shape => Timing.Allocation(problems[shape])));
        PrintTimes(times);
        PrintLimits(times, peak);
    }

    private static void PrintRatios(Dictionary<string, double> times, double bytes)
    {
        static string Met(bool isMet) => isMet ? "yes" : "no";
        static void AtLeast(string what, double target, double ratio) =>
            Row(what, $"≥ {target}×", double.IsNaN(ratio) ? "not on this machine" : $"{ratio:G3}×",
                double.IsNaN(ratio) ? "" : Met(ratio >= target));

        Header("what", "target", "measured", "met");
        foreach (var (shape, target) in Shapes.Main.Zip(AgainstNumba))
        {
            AtLeast($"against Numba, {shape}", target, times[$"numba {shape}"] / times[$"cpu {shape}"]);
        }
        (string What, double Target, string Over, string Under)[] ratios =
        [
            ("against NumPy", 8, "numpy", "cpu"),
            ("two threads against one", 1.85, "one", "two"),
            ("AVX2 against AVX-512", 0.45, "cpu", "avx2"),
        ];
        foreach (var (what, target, over, under) in ratios)
        {
            Array.ForEach(Shapes.Main, shape =>
                AtLeast($"{what}, {shape}", target, times[$"{over} {shape}"] / times[$"{under} {shape}"]));
        }
        AtLeast("OpenCL against NumPy, paper", 1, times["numpy paper"] / times["opencl paper"]);
        AtLeast("bands against NumPy", 5, times["numpy bands"] / times["cpu bands"]);
        double few = times["few-curves"] / times["full-rank"];
        Row("time with fewer curves than columns", "≤ 3×", $"{few:F2}×", Met(few <= 3));
        Row("bytes allocated a resample", "0", $"{bytes:0.###}", Met(bytes <= 0));
    }

    private static void PrintTimes(Dictionary<string, double> times)
    {
        string[] contestants = ["cpu", "one", "avx2", "opencl", "gpu-form", "numba", "numpy"];
        Console.WriteLine();
        Header("µs a resample", "cpu", "cpu, one thread", "cpu, AVX2", "OpenCL", "OpenCL, as a GPU", "Numba", "NumPy");
        foreach (string shape in Shapes.Main)
        {
            var row = contestants.Select(who => times[$"{who} {shape}"]);
            Row([shape, .. row.Select(time => double.IsNaN(time) ? "" : $"{time:N2}")]);
        }
        string Bands(string who) => $"{times[$"{who} bands"] * KeptFits / 1e3:N0} ms";
        Console.WriteLine($"\nBands take {Bands("cpu")}, and {Bands("numpy")} in NumPy.");
    }

    private static void PrintLimits(Dictionary<string, double> times, Peak peak)
    {
        Console.WriteLine($"The peak is {peak.MultiplyAdds / 1e3:F1} multiply-adds " +
            $"or {peak.PhiloxRounds / 1e3:F1} Philox rounds a nanosecond.\n");
        Header("shape", "multiply-adds", "Philox rounds", "limit, µs", "share reached");
        foreach (string name in Shapes.Main)
        {
            var shape = Shapes.Of(name);
            Row(name, $"{Peak.MultiplyAddsOf(shape):N0}", $"{Peak.PhiloxRoundsOf(shape):N0}", $"{peak.Limit(shape):N2}",
                $"{100 * peak.Limit(shape) / times[$"cpu {name}"]:F0}%");
        }
    }

    private static void Header(params string[] names)
    {
        Row(names);
        Row([.. names.Select((_, column) => column == 0 ? "---" : "---:")]);
    }

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
