using System.Diagnostics;
using System.Globalization;

namespace IntervalFda.Benchmarks;

/// <summary>
/// Another process that answers each line with a time. It stays alive, so that it compiles only once.
/// </summary>
internal sealed class Contestant : IDisposable
{
    private readonly Process process;

    private Contestant(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        process = Process.Start(start)!;
    }

    public static Contestant Peers(string python, string script = "peers.py", params string[] arguments)
    {
        var start = new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, script), .. arguments]);
        // These would tie OpenBLAS to kernels for an older processor, or leave cores idle.
        string[] names = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "NUMBA_NUM_THREADS", "OMP_NUM_THREADS"];
        foreach (string name in names)
        {
            start.Environment.Remove(name);
        }
        return new(start);
    }

    /// <summary>This program with AVX-512 hidden from it.</summary>
    public static Contestant Avx2()
    {
        string program = Environment.ProcessPath!;
        string[] host = Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [typeof(Contestant).Assembly.Location]
            : [];
        return new(new(program, [.. host, "serve"]) { Environment = { ["DOTNET_EnableAVX512"] = "0" } });
    }

    /// <summary>The other end of <see cref="Avx2"/>: each line names a shape.</summary>
    public static void Serve()
    {
        var problems = Shapes.Main.ToDictionary(name => name, name => Shapes.Problem(name).InSingle());
        while (Console.ReadLine() is { } shape)
        {
            Console.WriteLine(Timing.Resample(problems[shape]).ToString(CultureInfo.InvariantCulture));
        }
    }

    public double Time(string peer, JobSize shape, int resamples) =>
        Time($"{peer} {shape.Curves} {shape.Points} {shape.Predictors} {shape.Size} {resamples}");

    public double Time(string request)
    {
        process.StandardInput.WriteLine(request);
        string answer = process.StandardOutput.ReadLine() ??
            throw new IOException($"{process.StartInfo.FileName} stopped before it had timed '{request}'.");
        return double.Parse(answer, CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }
}
