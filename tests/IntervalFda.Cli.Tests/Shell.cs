using System.Diagnostics;
using System.Runtime.InteropServices;

namespace IntervalFda.Cli.Tests;

/// <summary>Runs the tool as a process from bash, for what depends on real descriptors and signals.</summary>
internal sealed class Shell : IDisposable
{
    /// <summary>$ifda starts the tool, and $small and $fit are quick commands.</summary>
    private const string Preamble = """
        ifda="./dotnet ./tool/ifda.dll"
        small="$ifda simulate --curves 2 --points 2"
        fit="$ifda fit nyc/train.csv --id week --time hour --response humidity --predictor temperature --backend cpu"

        """;

    public Shell()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs Linux's /proc and tools.");
        string host = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());
        File.CreateSymbolicLink(Files["dotnet"], host);
        Directory.CreateSymbolicLink(Files["tool"], AppContext.BaseDirectory);
        Ifda.Succeed("example", Files["nyc"]);
    }

    /// <summary>The working folder.</summary>
    public Scratch Files { get; } = new();

    public string Read(string name) => File.ReadAllText(Files[name]);

    /// <summary>The status is that of the script's last command.</summary>
    public Ifda Run(string script)
    {
        // A test run in the background would pass on that it ignores SIGINT.
        var start = new ProcessStartInfo("env", ["--default-signal", "bash", "-c", Preamble + script])
        {
            WorkingDirectory = Files.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var bash = Process.Start(start)!;
        Task<string> output = bash.StandardOutput.ReadToEndAsync(), error = bash.StandardError.ReadToEndAsync();
        if (!bash.WaitForExit(TimeSpan.FromMinutes(1)))
        {
            bash.Kill(entireProcessTree: true);
            Assert.Fail($"It did not end: {script}");
        }
        return new(bash.ExitCode, output.Result, error.Result);
    }

    /// <summary>The standard output of a script that must succeed.</summary>
    public string Succeed(string script)
    {
        var run = Run(script);
        Assert.True(run.Status == 0, run.Error);
        return run.Out;
    }

    public void SkipWithoutStrace() => Assert.SkipUnless(
        Run("strace -o /dev/null true").Status == 0, "strace, which makes system calls fail, cannot run here.");

    public void Dispose() => Files.Dispose();
}
