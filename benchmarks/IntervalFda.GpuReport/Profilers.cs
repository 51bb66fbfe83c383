namespace IntervalFda.Benchmarks;

/// <summary>
/// NVIDIA's tools, where they are installed. Each runs this program again, with a workload's name, as does
/// benchmarks/count-instructions.
/// </summary>
internal static class Profilers
{
    public const string Sanitised = "sanitised", Profiled = "profiled", Counted = "counted";

    private const int ProfiledResamples = 8192;

    private static readonly string[] SanitiserTools = ["memcheck", "racecheck", "synccheck"];

    public static int RunWorkload(string name)
    {
        using var device = new ComputeDevice(Report.FirstDevice()!);
        if (name == Sanitised)
        {
            return new SelfTest(device, default).Run().All(result => result.Problem is null) ? 0 : 1;
        }
        var paper = JobSize.Paper.Problem().Controlled();
        foreach (var variant in Variant.Of(device).Where(variant => variant.InGroups))
        {
            var problem = variant.Pose(paper);
            using var resampler = variant.Start(device).Prepare(problem);
            resampler.Advance(new(problem, keep: 0), ProfiledResamples, null, default);
        }
        return 0;
    }

    /// <summary>One batch of default resamples, in groups if they fit.</summary>
    public static int RunCounted(string shape, Precision precision, int resamples)
    {
        using var device = new ComputeDevice(Report.FirstDevice()!);
        var variant = new Variant(InGroups: true, precision);
        var problem = variant.Pose(Timings.Shapes.Single(each => each.Name == shape).Size.Problem().Controlled());
        variant.Start(device).Tally(problem, resamples, keep: 0, default);
        return 0;
    }

    public static bool Sanitise(Setting setting)
    {
        bool isClean = true;
        foreach (string tool in SanitiserTools)
        {
            string[] arguments = ["--tool", tool, "--error-exitcode", "1", Environment.ProcessPath!, Sanitised];
            if (RunTool("compute-sanitizer", arguments) is not { } run)
            {
                setting.Writer.WriteLine("\nIt is not installed.");
                break;
            }
            setting.Writer.WriteLine($"\n{tool}, on every kernel: {(run.Status == 0 ? "passed" : "**FAILED**")}\n");
            setting.Writer.WriteLine(run.Quoted(lines: 30));
            isClean &= run.Status == 0;
        }
        return isClean;
    }

    /// <summary>Most users may not read the counters, which is no failure of the kernels.</summary>
    public static bool Profile(Setting setting)
    {
        string[] arguments =
        [
            "--kernel-name", "regex:RunGroup", "--launch-count", "2",
            "--section", "SpeedOfLight", "--section", "LaunchStats", "--section", "Occupancy",
            "--section", "MemoryWorkloadAnalysis", Environment.ProcessPath!, Profiled,
        ];
        setting.Writer.WriteLine(RunTool("ncu", arguments) is { } run
            ? $"\nThe group kernel on the paper shape, in double and single precision:\n\n{run.Quoted(lines: 250)}"
            : "\nIt is not installed.");
        return true;
    }

    /// <summary>The toolkit's usual folder is often not on the PATH.</summary>
    private static Outside? RunTool(string name, string[] arguments) =>
        Outside.Run(name, arguments) ?? Outside.Run($"/usr/local/cuda/bin/{name}", arguments);
}
