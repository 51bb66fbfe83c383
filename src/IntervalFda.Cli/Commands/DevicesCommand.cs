using System.CommandLine;

namespace IntervalFda.Cli;

internal static class DevicesCommand
{
    public static Command Create(Terminal terminal) => new("devices") { Hidden = true };
}
