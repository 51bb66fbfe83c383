namespace IntervalFda.Benchmarks;

/// <summary>Microseconds a resample, with its share of the moments and of the checks against the CPU.</summary>
internal static class Timings
{
    private const int Runs = 5;

    private static readonly (string Name, JobSize Size)[] Shapes =
        [("small", JobSize.Small), ("paper", JobSize.Paper), ("large", JobSize.Large)];

    public static bool Write(TextWriter writer, ComputeDevice device, bool isQuick, CancellationToken cancellation)
    {
        var shapes = isQuick ? Shapes[..2] : Shapes;
        ResamplingProblem[] problems = [.. shapes.Select(shape => shape.Size.Problem())];
        string Time(Backend backend, ResamplingProblem problem)
        {
            Engine engine = backend.Start(problem.Workload(1), warning => throw new DeviceException(warning));
            return Microseconds(engine, problem, seconds: isQuick ? 0 : 0.15, cancellation).ToString();
        }

        writer.WriteLine($"\nMicroseconds a resample, as the median of {Runs} runs and their range. " +
            $"`cpu` is {CpuEngine.Widest(null).Info.Device}.");
        writer.Header(["back end", .. shapes.Select(shape => shape.Name)]);
        foreach (var variant in Enum.GetValues<Precision>().Select(precision => new Variant(false, precision)))
        {
            var times = problems.Select(problem => Time(Backend.Cpu(), variant.Pose(problem)));
            writer.Row([$"cpu, {variant.PrecisionName}", .. times]);
        }
        foreach (var variant in Variant.Of(device))
        {
            Backend backend = variant.On(device);
            var times =
                from problem in problems.Select(variant.Pose)
                let fits = DeviceProblem.RunsInGroups(problem, device) == variant.InGroups
                select fits ? Time(backend, problem) : "too large";
            writer.Row([$"{device.Found.Backend}, {variant.Name}", .. times]);
        }
        return true;
    }

    /// <summary>A missing peer is no failure of the kernels.</summary>
    public static bool WritePeer(TextWriter writer, string python, bool isQuick, CancellationToken cancellation)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "torch_peer.py");
        var sizes = (isQuick ? Shapes[..2] : Shapes).Select(shape =>
            $"{shape.Name}={shape.Size.Curves},{shape.Size.Points},{shape.Size.Predictors},{shape.Size.Size}");
        writer.WriteLine(Outside.Run(python, [script, .. sizes], cancellation) switch
        {
            null => $"\nThere is no {python}. Name a Python that has PyTorch (--python).",
            { Status: 0 } peer => $"\n{peer.Output.Trim()}",
            var peer => $"\nIt did not run. Name a Python that has PyTorch (--python).\n\n{peer.Quoted(lines: 3)}",
        });
        return true;
    }

    /// <summary>The runs double in length until one takes the time, since a GPU is fast only on many fits.</summary>
    private static Measured Microseconds(
        Engine engine, ResamplingProblem problem, double seconds, CancellationToken cancellation)
    {
        using var resampler = engine.Prepare(problem);
        int count = 16;
        double Run() => Measured.Seconds(() => resampler.Advance(new(problem, keep: 0), count, null, cancellation));

        // A batch larger than any before it is checked more closely, so each length runs once before it is timed.
        for (Run(); Run() < seconds; Run())
        {
            count *= 2;
        }
        return new(Enumerable.Range(0, Runs).Select(_ => 1e6 * Run() / count));
    }
}
