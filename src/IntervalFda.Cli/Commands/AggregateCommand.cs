using System.CommandLine;

namespace IntervalFda.Cli;

internal static class AggregateCommand
{
    public static Command Create(Terminal terminal) => new("aggregate") { Hidden = true };
}
