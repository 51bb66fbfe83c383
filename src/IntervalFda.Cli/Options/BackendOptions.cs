using System.CommandLine;
using IntervalFda.Gpu;

namespace IntervalFda.Cli;

/// <summary>--backend, --device and --threads.</summary>
internal sealed class BackendOptions
{
    private static readonly string[] Names = ["auto", "cpu", "mathnet", "cuda", "opencl", "simulator"];

    private readonly Func<ParseResult, string?> backend;
    private readonly Func<ParseResult, string[]> devices;
    private readonly Func<ParseResult, int?> threads;

    private BackendOptions(Command command)
    {
        backend = command.Text($"--backend {string.Join('|', Names)}",
            "Where the arithmetic runs. The default, auto, starts on the CPU, and GPUs join a long job.");
        devices = command.Texts("--device N,M|all",
            "Which devices, as `ifda devices` numbers them. By default 0 for cuda and opencl, and all GPUs for auto.");
        threads = command.Whole("--threads N",
            "How many threads auto or cpu uses; all cores by default. It changes no result.");
    }

    /// <summary>Adds the options to a command.</summary>
    public static BackendOptions For(Command command) => new(command);

    /// <summary>The back end that the command line names, for the caller to dispose. A rank gets its share.</summary>
    public Backend Open(ParseResult parsed, MpiCluster? cluster = null)
    {
        string name = backend(parsed) ?? "auto";
        int? count = threads(parsed);
        int[]? numbers = Numbers(devices(parsed));
        InvalidOptionException.ThrowIf(Array.IndexOf(Names, name) < 0,
            $"'{name}' is no back end ({Opt.Backend}). Give one of {string.Join(", ", Names)}.");
        InvalidOptionException.ThrowIf(numbers is not null && name is not ("auto" or "cuda" or "opencl"),
            $"The {name} back end has no devices to choose from ({Opt.Device}).",
            $"Give {Opt.Backend:cuda} or {Opt.Backend:opencl}.");
        InvalidOptionException.ThrowIf(count is not null && name is not ("auto" or "cpu"),
            $"The {name} back end takes no number of threads ({Opt.Threads}).",
            $"Leave it out, or give {Opt.Backend:cpu}.");
        DeviceChoice Choice(int[] usual) => new(numbers ?? (cluster is null ? usual : [])) { Seat = cluster?.Seat };
        return name switch
        {
            "auto" => Choice([]).Auto(count),
            "cpu" => Backend.Cpu(count ?? cluster?.Threads),
            "mathnet" => Backend.MathNet(),
            "cuda" or "opencl" => Choice([0]).Open(name),
            _ => GpuBackend.Simulator(),
        };
    }

    /// <summary>For the dynamic model, which runs on the CPU; null for all cores.</summary>
    public int? CpuThreads(ParseResult parsed)
    {
        RequireCpu(parsed);
        return threads(parsed);
    }

    public void RequireCpu(ParseResult parsed) => InvalidOptionException.ThrowIf(
        backend(parsed) is not (null or "auto" or "cpu"), $"The dynamic model runs on the CPU. Drop {Opt.Backend}.");

    /// <summary>Null if none is named, and empty for all.</summary>
    private static int[]? Numbers(string[] words) => words switch
    {
        [] => null,
        ["all"] => [],
        _ => Array.ConvertAll(words, word => Flags.ToWhole(word, "--device")),
    };
}
