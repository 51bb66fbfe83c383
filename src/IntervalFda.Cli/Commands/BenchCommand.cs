using System.CommandLine;

namespace IntervalFda.Cli;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal) => new("bench") { Hidden = true };
}
