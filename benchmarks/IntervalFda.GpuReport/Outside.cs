using System.ComponentModel;
using System.Diagnostics;

namespace IntervalFda.Benchmarks;

/// <summary>How another program ended, and what it printed. It has no status if it was stopped at its limit.</summary>
internal sealed record Outside(int? Status, string Output, string Errors)
{
    /// <summary>Null if there is no such program.</summary>
    public static Outside? Run(string program, string[] arguments, TimeSpan? limit = null)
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
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        bool hasEnded = process.WaitForExit(limit ?? Timeout.InfiniteTimeSpan);
        if (!hasEnded)
        {
            process.Kill(entireProcessTree: true);
        }
        return new(hasEnded ? process.ExitCode : null, output.Result, errors.Result);
    }

    /// <summary>The last lines that it printed, as a block of Markdown.</summary>
    public string Quoted(int lines) =>
        $"```text\n{string.Join('\n', (Output + Errors).TrimEnd().Split('\n').TakeLast(lines))}\n```";
}
