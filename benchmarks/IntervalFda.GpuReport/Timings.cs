namespace IntervalFda.Benchmarks;

/// <summary>The times of resamples and bands, with their share of the moments and of the checks.</summary>
internal static class Timings
{
    public static (string Name, JobSize Size)[] Shapes { get; } =
        [("small", JobSize.Small), ("paper", JobSize.Paper), ("large", JobSize.Large)];

    public static bool Write(Setting setting)
    {
        using var device = new ComputeDevice(setting.Found);
        setting.Writer.WriteLine($"\nEach time is the median of {Runs(setting)} runs, with their range. Runs that " +
            $"compile the kernels and warm the device up come first. `cpu` is {CpuEngine.Widest(null).Info.Device}.");
        ResamplingProblem[] plain = [.. ShapesOf(setting).Select(shape => shape.Size.Problem())];
        WriteResamples(setting, device, "default", Array.ConvertAll(plain, problem => problem.Controlled()));
        WriteResamples(setting, device, "`--plain`", plain);
        WriteBands(setting, device);
        setting.Writer.WriteLine($"\nOpening the device and compiling took {device.StartUp.TotalSeconds:F1} s in all.");
        return true;
    }

    /// <summary>A missing peer is no failure of the kernels.</summary>
    public static bool WritePeer(Setting setting)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "torch_peer.py");
        var sizes = ShapesOf(setting).Select(shape =>
            $"{shape.Name}={shape.Size.Curves},{shape.Size.Points},{shape.Size.Predictors},{shape.Size.Size}");
        setting.Writer.WriteLine(Outside.Run(setting.Python, [script, .. sizes]) switch
        {
            null => $"\nThere is no {setting.Python}. Name a Python that has PyTorch (--python).",
            { Status: 0 } peer => $"\n{peer.Output.Trim()}",
            var peer => $"\nIt did not run. Name a Python that has PyTorch (--python).\n\n{peer.Quoted(lines: 3)}",
        });
        return true;
    }

    private static int Runs(Setting setting) => setting.IsQuick ? 2 : 5;

    private static (string Name, JobSize Size)[] ShapesOf(Setting setting) => setting.IsQuick ? Shapes[..1] : Shapes;

    private static void WriteResamples(Setting setting, ComputeDevice device, string kind, ResamplingProblem[] problems)
    {
        setting.Writer.Header([$"µs a {kind} resample", .. ShapesOf(setting).Select(shape => shape.Name)]);
        foreach (var variant in Variant.Precisions.Select(precision => new Variant(false, precision)))
        {
            var times = problems.Select(each => Microseconds(setting, CpuEngine.Widest(null), variant.Pose(each)));
            setting.Writer.Row([$"cpu, {variant.PrecisionName}", .. times]);
        }
        foreach (var variant in Variant.Of(device))
        {
            Engine engine = variant.Start(device);
            var times =
                from problem in problems.Select(variant.Pose)
                let fits = DeviceProblem.RunsInGroups(problem, device) == variant.InGroups
                select fits ? Microseconds(setting, engine, problem) : "too large";
            setting.Writer.Row([$"{device.Found.Backend}, {variant.Name}", .. times]);
        }
    }

    private static void WriteBands(Setting setting, ComputeDevice device)
    {
        var (size, replicates) = setting.IsQuick ? (JobSize.Small with { Curves = 3 }, 100) : (JobSize.Paper, 10_000);
        BandProblem problem = size.Band(replicates);
        void Row(string name, Engine engine)
        {
            double Run() => 1e3 * Measured.Seconds(() => engine.Band(problem, null, default));
            Run();
            setting.Writer.Row(name, $"{new Measured(Enumerable.Range(0, Runs(setting)).Select(_ => Run()))}");
        }

        setting.Writer.Header($"the paper's band of {size.Curves} curves, from {replicates:N0} kept fits", "ms");
        Row("cpu", CpuEngine.Widest(null));
        foreach (var variant in Variant.Of(device).Where(variant => variant.Precision == Precision.Double))
        {
            Row($"{device.Found.Backend}, {variant.Name}", variant.Start(device));
        }
    }

    /// <summary>The runs double in length until one takes the time, since a GPU is fast only on many fits.</summary>
    private static string Microseconds(Setting setting, Engine engine, ResamplingProblem problem)
    {
        using var resampler = engine.Prepare(problem);
        int count = 16;
        double Run() => Measured.Seconds(() => resampler.Advance(new(problem, keep: 0), count, null, default));

        // A batch larger than any before it is checked more closely, so each length runs once before it is timed.
        for (Run(); !setting.IsQuick && Run() < 0.15; Run())
        {
            count *= 2;
        }
        return $"{new Measured(Enumerable.Range(0, Runs(setting)).Select(_ => 1e6 * Run() / count))}";
    }
}
