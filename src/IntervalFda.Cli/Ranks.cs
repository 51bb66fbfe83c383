using System.CommandLine;
using IntervalFda.Compute.Mpi;
using static System.FormattableString;

namespace IntervalFda.Cli;

/// <summary>What changes when the tool is one of several MPI ranks.</summary>
internal static class Ranks
{
    public const string Option = "--mpi";

    public static bool AreAskedFor(ParseResult parsed) =>
        Switch(parsed) is { } option && parsed.IsOn(option) && parsed.Action is not Commands.HelpWithExamples;

    /// <summary>
    /// Runs a command line on this rank. The others tell rank 0 of a failure, and leave the message and the exit status
    /// to it: a launcher would mix their statuses, or end rank 0 before it has spoken.
    /// </summary>
    public static Ending Run(Terminal terminal, Func<Terminal, Ending> run)
    {
        using var cluster = MpiCluster.Join();
        terminal = terminal with { Cluster = cluster };
        var quiet = terminal with { Out = TextWriter.Null, Error = TextWriter.Null, ShowsProgress = false };
        Ending ending = run(cluster.Rank == 0 ? terminal : quiet);
        if (ending.Message is { } message)
        {
            cluster.Communicator.Fail(message.Tagged);
        }
        return cluster.Rank == 0 || cluster.Communicator.IsCutOff ? ending.Say(terminal) : Ending.Done;
    }

    public static void WarnIfUnused(ParseResult parsed, Terminal terminal)
    {
        if (Launcher.Launch is ( > 1 and int size, 0))
        {
            string remedy = Switch(parsed) is null
                ? "Only `ifda fit --mpi` shares work."
                : $"Add {Opt.Mpi} to share it.";
            terminal.Warn([Invariant($"{size} processes were launched, and each does all of the work. {remedy}")]);
        }
    }

    /// <exception cref="InvalidOptionException">An input is a stream, which only one rank would get.</exception>
    public static void RequireFiles(IEnumerable<string> inputs)
    {
        static bool IsStream(string path) =>
            path == "-" || (File.Exists(path) && FileEntry.Of(path).Kind != FileKind.Regular);
        InvalidOptionException.ThrowIf(inputs.Any(IsStream),
            $"Every rank reads the data ({Opt.Mpi}), so give a file that all can see, and no pipe.");
    }

    private static Option<bool>? Switch(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.OfType<Option<bool>>().FirstOrDefault(option => option.Name == Option);
}
