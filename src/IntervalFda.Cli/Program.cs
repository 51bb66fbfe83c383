using System.CommandLine;

namespace IntervalFda.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is ["fit" or "evaluate", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(CpuEngine.WarmUp) { IsBackground = true }.Start();
        }
        Interruption.ListenForSignals();
        Interruption.WatchStopFile();
        return Run(arguments, Terminal.OfProcess());
    }

    /// <summary>Runs one command line and gives its exit status.</summary>
    public static int Run(string[] arguments, Terminal terminal) => Attempt(arguments, terminal).Say(terminal).Status;

    private static Ending Attempt(string[] arguments, Terminal terminal)
    {
        var root = Commands.Root(
            "Forecasts of dated series, and regression on interval-valued curves.",
            ["ifda example nyc", "ifda fit --help"],
            FitCommand.Create(terminal),
            PredictCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            UpdateCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            ShowCommand.Create(terminal),
            CoefficientsCommand.Create(terminal),
            InspectCommand.Create(terminal),
            AggregateCommand.Create(terminal),
            ExampleCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            StudyCommand.Create(terminal),
            DevicesCommand.Create(terminal),
            BenchCommand.Create(terminal));
        if (arguments.Length == 0)
        {
            Run(["--help"], terminal with { Out = terminal.Error });
            return new(Ending.BadUsage);
        }
        // Ids and file names may begin with @, so there are no response files.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count == 0 && parsed.Action is not Commands.HelpWithExamples)
            {
                JsonOptions.Load(parsed);
            }
            if (terminal.Cluster is null)
            {
                if (Ranks.AreAskedFor(parsed))
                {
                    // The commands are made again, since they hold the terminal.
                    return Ranks.Run(terminal, ofRank => Attempt(arguments, ofRank));
                }
                Ranks.WarnIfUnused(parsed, terminal);
            }
            if (parsed.Errors.Count > 0)
            {
                string command = parsed.CommandResult.Command == root
                    ? "ifda"
                    : $"ifda {parsed.CommandResult.Command.Name}";
                throw new InvalidOptionException($"{parsed.Errors[0].Message} See `{command} --help`.");
            }
            int status = parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
            terminal.Print(writer => writer.Flush());
            return new(status);
        }
        catch (Exception error)
        {
            return Ending.Of(error);
        }
    }
}
