using System.CommandLine;
using IntervalFda.Gpu;

namespace IntervalFda.Cli;

/// <summary>--backend, --device and --threads.</summary>
internal sealed class BackendOptions
{
    private static readonly string[] Names = ["auto", "cpu", "mathnet", "cuda", "opencl", "simulator"];

    private readonly Func<ParseResult, string?> backend;
    private readonly Func<ParseResult, int?> device, threads;

    private BackendOptions(Command command)
    {
        backend = command.Text($"--backend {string.Join('|', Names)}",
            "Where the arithmetic runs. The default, auto, takes a GPU if the job repays its start-up.");
        device = command.Whole("--device N",
            "Which cuda or opencl device, as `ifda devices` numbers them; 0 by default.");
        threads = command.Whole("--threads N",
            "How many threads auto or cpu uses; all cores by default. It changes no result.");
    }

    /// <summary>Adds the options to a command.</summary>
    public static BackendOptions For(Command command) => new(command);

    /// <summary>The back end that the command line names, for the caller to dispose.</summary>
    public Backend Open(ParseResult parsed)
    {
        string name = backend(parsed) ?? "auto";
        int? index = device(parsed), count = threads(parsed);
        InvalidOptionException.ThrowIf(Array.IndexOf(Names, name) < 0,
            $"'{name}' is no back end (--backend). Give one of {string.Join(", ", Names)}.");
        InvalidOptionException.ThrowIf(index is not null && name is not ("cuda" or "opencl"),
            $"The {name} back end has no devices to choose from (--device). Give --backend cuda or --backend opencl.");
        InvalidOptionException.ThrowIf(count is not null && name is not ("auto" or "cpu"),
            $"The {name} back end takes no number of threads (--threads). Leave it out, or give --backend cpu.");
        return name switch
        {
            "auto" => GpuBackend.Auto(count),
            "cpu" => Backend.Cpu(count),
            "mathnet" => Backend.MathNet(),
            "cuda" => GpuBackend.Cuda(index ?? 0),
            "opencl" => GpuBackend.OpenCL(index ?? 0),
            _ => GpuBackend.Simulator(),
        };
    }
}
