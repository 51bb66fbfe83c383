using System.ComponentModel;
using System.Diagnostics;

namespace IntervalFda.Benchmarks;

/// <summary>How another program ended, and what it printed.</summary>
internal sealed record Outside(int Status, string Output, string Errors)
{
    /// <summary>Null if there is no such program.</summary>
    public static Outside? Run(string program, string[] arguments, CancellationToken cancellation)
    {
        using var process = new Process
        {
            StartInfo = new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true },
        };
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            return null;
        }
        using var stopper = cancellation.Register(() => process.Kill(entireProcessTree: true));
        Task<string> errors = process.StandardError.ReadToEndAsync(cancellation);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return new(process.ExitCode, output, errors.GetAwaiter().GetResult());
    }

    /// <summary>The last lines that it printed, as a block of Markdown.</summary>
    public string Quoted(int lines) =>
        $"```text\n{string.Join('\n', (Output + Errors).TrimEnd().Split('\n').TakeLast(lines))}\n```";
}
