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
            Run(terminal, shape, Entrants(backends(parsed), threads(parsed)), seconds(parsed), json(parsed));
        });
        return command;
    }

    /// <exception cref="IntervalFdaException">A back end fails or disagrees. The results are written first.</exception>
    public static void Run(Terminal terminal, JobSize shape, Entrant[] entrants, double? seconds, bool json)
    {
        var problem = shape.Problem();
        double each = seconds ?? Math.Min(UsualSeconds, MostSeconds / entrants.Length);
        Result[] results = Array.ConvertAll(entrants, entrant =>
        {
            try
            {
                var speed = terminal.WithProgress($"Timing {entrant.Label}",
                    progress => Speed.Measure(entrant.Open, problem, each, progress, terminal.Cancellation));
                return new Result(entrant, speed, speed.Agrees ? null
                    : $"The {entrant.Label} back end disagrees with mathnet by more than rounding. Use another.");
            }
            catch (IntervalFdaException failure)
            {
                return new Result(entrant, null, failure.Message);
            }
        });
        if (json)
        {
            Json.Write(terminal.Out, ToJson(shape, results));
        }
        else
        {
            WriteMarkdown(terminal.Out, shape, results);
        }
        terminal.Out.Flush();
        if (results.Select(result => result.Problem).OfType<string>().ToArray() is [_, ..] problems)
        {
            throw new IntervalFdaException(string.Join(' ', problems));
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

    private static Entrant[] Entrants(string[] given, int? threads)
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

    private static IEnumerable<Entrant> Devices(string backend, bool isRequired)
    {
        FoundDevice[] usable = [.. DeviceList.All().Where(device => device.Backend == backend && device.IsUsable)];
        // Asking for device 0 gives the error that says why none is usable.
        return (usable.Length == 0 && isRequired ? [DeviceList.Find(backend, 0)] : usable)
            .Select(device => new Entrant(backend, backend == DeviceList.Simulator ? null : device.Index, device.Open));
    }

    private static void WriteMarkdown(TextWriter writer, JobSize shape, Result[] results)
    {
        void Row(params string[] cells) => writer.WriteLine($"| {string.Join(" | ", cells)} |");

        writer.WriteLine($"{Shown.Count(shape.Curves, "curve")}, {Shown.Count(shape.Points, "point")}, " +
            $"{Shown.Count(shape.Predictors, "predictor")}, K = {shape.Size}, on {Machine.Description}.\n");
        Row("back end", "device", "start-up, s", "µs a resample", "relative speed", "difference", "agrees");
        Row("---", "---", "---:", "---:", "---:", "---:", "---");
        double first = results[0].Speed?.Seconds ?? double.NaN;
        foreach (var (entrant, speed, _) in results)
        {
            Row(speed is null ? [entrant.Label, "", "", "", "", "", "FAILED"] :
            [
                entrant.Label,
                speed.Info.Device.Replace("|", "\\|"),
                Shown.Fixed(speed.StartUp, 2),
                Shown.Number(1e6 * speed.Seconds, 3),
                Shown.Number(first / speed.Seconds, 3),
                Shown.Number(speed.Difference, 2),
                speed.Agrees ? "yes" : "NO",
            ]);
        }
    }

    private static JsonObject ToJson(JobSize shape, Result[] results) => new()
    {
        ["machine"] = Machine.Description,
        ["curves"] = shape.Curves,
        ["points"] = shape.Points,
        ["predictors"] = shape.Predictors,
        ["basis_size"] = shape.Size,
        ["backends"] = Json.Array(results, result => new JsonObject
        {
            ["backend"] = result.Entrant.Backend,
            ["device"] = result.Entrant.Device,
            ["name"] = result.Speed?.Info.Device,
            ["startup_seconds"] = Json.Number(result.Speed?.StartUp),
            ["seconds_per_resample"] = Json.Number(result.Speed?.Seconds),
            ["resamples"] = result.Speed?.Resamples,
            ["difference"] = Json.Number(result.Speed?.Difference),
            ["agrees"] = result.Speed?.Agrees,
            ["problem"] = result.Problem,
        }),
    };

    /// <summary>A back end to time, with its device's number if it has several.</summary>
    internal sealed record Entrant(string Backend, int? Device, Func<Backend> Open)
    {
        public string Label => Device is null ? Backend : $"{Backend} {Device}";
    }

    private sealed record Result(Entrant Entrant, Speed? Speed, string? Problem);
}
