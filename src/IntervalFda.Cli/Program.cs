using System.CommandLine;

namespace IntervalFda.Cli;

internal static class Program
{
    private const int Failed = 1, BadUsage = 2;

    private static int Main(string[] arguments)
    {
        if (arguments is ["fit" or "evaluate", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(CpuEngine.WarmUp) { IsBackground = true }.Start();
        }
        Interruption.ListenForSignals();
        return Run(arguments, Terminal.OfProcess());
    }

    /// <summary>Runs one command line and gives its exit status.</summary>
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = Commands.Root(
            "Regression on interval-valued curves.",
            ["ifda example nyc", "ifda fit --help"],
            FitCommand.Create(terminal),
            PredictCommand.Create(terminal),
            ForecastCommand.Create(terminal),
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
            return BadUsage;
        }
        // Ids and file names may begin with @, so there are no response files.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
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
            return status;
        }
        catch (Exception error)
        {
            var (status, message) = Explain(error);
            if (message is not null)
            {
                terminal.Say(message);
            }
            return status;
        }
    }

    private static (int Status, string? Message) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        OperationCanceledException when Interruption.IsUnread => (Interruption.UnreadStatus, null),
        IOException { HResult: Libc.BrokenPipe } => (Interruption.UnreadStatus, null),
        OperationCanceledException => (Interruption.SignalStatus, "interrupted."),
        InvalidOptionException => (BadUsage, $"error: {error.Message}"),
        IntervalFdaException or IOException or UnauthorizedAccessException => (Failed, $"error: {error.Message}"),
        OutOfMemoryException => (Failed, "error: out of memory. Lower --keep or --basis-size, or use fewer curves."),
        _ when Environment.GetEnvironmentVariable("IFDA_TRACE") is not null => (Failed, $"internal error: {error}"),
        _ => (Failed, $"internal error, please report it: {error.Message} (IFDA_TRACE=1 shows where)"),
    };
}
