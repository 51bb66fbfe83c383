using System.CommandLine;
using System.Text.Json.Nodes;
using IntervalFda.Gpu;

namespace IntervalFda.Cli;

internal static class BenchCommand
{
    /// <summary>
    /// The seconds for which a back end is timed, unless there are so many that they must share the most.
    /// </summary>
    private const double UsualSeconds = 3, MostSeconds = 15;

    private static readonly string[] Names = ["cpu", "mathnet", "cuda", "opencl", "simulator"];

    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("bench", "Times MCM on each back end, and checks that they agree.",
            "ifda bench", "ifda bench --curves 1000 --points 365 --basis-size 20 --backend cpu,cuda --json");
        var curves = command.Whole("--curves N", "How many curves; 100 by default.");
        var points = command.Whole("--points N", "How many points a curve has; 100 by default.");
        var predictors = command.Whole("--predictors N", "How many predictors; 3 by default.");
        var size = command.Whole("--basis-size K", "Each variable's basis size; by default 8, or the points if fewer.");
        var backends = command.Texts("--backend NAMES",
            $"Some of {string.Join(", ", Names)}. By default, all that are usable but the simulator.");
        var threads = command.Whole("--threads N", "How many threads cpu uses; all cores by default.");
        var seconds = command.Number("--seconds S", "How long to time each back end; at most 3 by default.");
        var json = command.Switch("--json", "Prints one JSON object instead of a Markdown table.");
        command.SetAction(parsed =>
        {
            var shape = ShapeOf(curves(parsed), points(parsed), predictors(parsed), size(parsed));
            InvalidOptionException.ThrowIf(seconds(parsed) <= 0,
                $"The time (--seconds) is {seconds(parsed)}. Give a number above 0.");
            Run(terminal, shape, Targets(backends(parsed), threads(parsed)), seconds(parsed), json(parsed));
        });
        return command;
    }

    /// <exception cref="IntervalFdaException">A back end fails or disagrees. The results are written first.</exception>
    public static void Run(Terminal terminal, JobSize shape, Target[] targets, double? seconds, bool json)
    {
        terminal.StopWhenUnread(terminal.Describe(Descriptor.Output));
        var problem = shape.Problem();
        double each = seconds ?? Math.Min(UsualSeconds, MostSeconds / targets.Length);
        Timing[] timings = Array.ConvertAll(targets, target => Time(target, problem, each, terminal));
        if (json)
        {
            Json.Write(terminal.Out, ToJson(shape, timings));
        }
        else
        {
            WriteMarkdown(terminal.Out, shape, timings);
        }
        terminal.Out.Flush();
        string[] problems = [.. timings.Select(timing => timing.Problem).OfType<string>()];
        if (problems.Length > 0)
        {
            throw new IntervalFdaException(string.Join(' ', problems));
        }
    }

    private static Timing Time(Target target, ResamplingProblem problem, double seconds, Terminal terminal)
    {
        try
        {
            var speed = terminal.WithProgress($"Timing {target.Label}",
                progress => Speed.Measure(target.Open, problem, seconds, progress, terminal.Cancellation));
            string disagreement =
                $"The {target.Label} back end disagrees with mathnet by more than rounding. Use another.";
            return new(target, speed, speed.Agrees ? null : disagreement);
        }
        catch (IntervalFdaException failure)
        {
            return new(target, null, ToolSpelling.Text(failure.Tagged()));
        }
    }

    private static JobSize ShapeOf(int? curves, int? points, int? predictors, int? size)
    {
        static int AtLeast(int least, int value, string flag) => value >= least ? value
            : throw new InvalidOptionException($"{flag} cannot be {value}. Give {least} or more.");

        int grid = AtLeast(1, points ?? JobSize.Paper.Points, "--points");
        var shape = new JobSize(
            AtLeast(2, curves ?? JobSize.Paper.Curves, "--curves"),
            grid,
            AtLeast(1, predictors ?? JobSize.Paper.Predictors, "--predictors"),
            AtLeast(1, size ?? Math.Min(grid, JobSize.Paper.Size), "--basis-size"));
        InvalidOptionException.ThrowIf(shape.Size > grid,
            $"--basis-size cannot be {shape.Size}. Give at most {grid}, the number of points (--points).");
        InvalidOptionException.ThrowIf((long)shape.Predictors * shape.Size > Capacity.DesignColumns,
            $"--predictors times --basis-size can be at most {Capacity.DesignColumns}. Lower either.");
        return shape;
    }

    private static Target[] Targets(string[] given, int? threads)
    {
        string[] names = given.Length == 0 ? Names[..^1]
            : [.. given.Select(name => Names[Flags.ToChoice(name, "--backend", Names)]).Distinct()];
        InvalidOptionException.ThrowIf(threads is not null && !names.Contains("cpu"),
            $"Only the cpu back end takes a number of threads (--threads). Leave it out, or add cpu to --backend.");
        var cpu = Backend.Cpu(threads);
        return [.. names.SelectMany(name => name switch
        {
            "cpu" => [new(name, null, () => cpu)],
            "mathnet" => [new(name, null, Backend.MathNet)],
            _ => Devices(name, isRequired: given.Length > 0),
        })];
    }

    private static IEnumerable<Target> Devices(string backend, bool isRequired)
    {
        FoundDevice[] usable = [.. DeviceList.All().Where(device => device.Backend == backend && device.IsUsable)];
        if (usable.Length == 0 && isRequired)
        {
            // Asking for device 0 gives the error that says why none is usable.
            usable = [DeviceList.Find(backend, 0)];
        }
        bool isNumbered = backend != DeviceList.Simulator;
        return usable.Select(device => new Target(backend, isNumbered ? device.Index : null, device.Open));
    }

    private static void WriteMarkdown(TextWriter writer, JobSize shape, Timing[] timings)
    {
        void Row(params string[] cells) => writer.WriteLine($"| {string.Join(" | ", cells)} |");

        writer.WriteLine($"{Shown.Count(shape.Curves, "curve")}, {Shown.Count(shape.Points, "point")}, " +
            $"{Shown.Count(shape.Predictors, "predictor")}, K = {shape.Size}, on {Machine.Description}.\n");
        Row("back end", "device", "start-up, s", "µs a resample", "relative speed", "difference", "agrees");
        Row("---", "---", "---:", "---:", "---:", "---:", "---");
        double first = timings[0].Speed?.Seconds ?? double.NaN;
        foreach (var (target, speed, _) in timings)
        {
            if (speed is null)
            {
                Row(target.Label, "", "", "", "", "", "FAILED");
                continue;
            }
            Row(target.Label,
                speed.Info.Device.Replace("|", "\\|"),
                Shown.Fixed(speed.StartUp, 2),
                Shown.Number(1e6 * speed.Seconds, 3),
                Shown.Number(first / speed.Seconds, 3),
                Shown.Number(speed.Difference, 2),
                speed.Agrees ? "yes" : "NO");
        }
    }

    private static JsonObject ToJson(JobSize shape, Timing[] timings) => new()
    {
        ["machine"] = Machine.Description,
        ["curves"] = shape.Curves,
        ["points"] = shape.Points,
        ["predictors"] = shape.Predictors,
        ["basis_size"] = shape.Size,
        ["backends"] = Json.Array(timings, timing => new JsonObject
        {
            ["backend"] = timing.Target.Backend,
            ["device"] = timing.Target.Device,
            ["name"] = timing.Speed?.Info.Device,
            ["startup_seconds"] = Json.Number(timing.Speed?.StartUp),
            ["seconds_per_resample"] = Json.Number(timing.Speed?.Seconds),
            ["resamples"] = timing.Speed?.Resamples,
            ["difference"] = Json.Number(timing.Speed?.Difference),
            ["agrees"] = timing.Speed?.Agrees,
            ["problem"] = timing.Problem,
        }),
    };

    /// <summary>A back end to time, with its device's number if it has several.</summary>
    internal sealed record Target(string Backend, int? Device, Func<Backend> Open)
    {
        public string Label => Device is null ? Backend : $"{Backend} {Device}";
    }

    private sealed record Timing(Target Target, Speed? Speed, string? Problem);
}
