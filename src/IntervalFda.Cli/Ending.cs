namespace IntervalFda.Cli;

/// <summary>How a command line ended.</summary>
/// <param name="Status">The exit status.</param>
/// <param name="Message">What is still to be said.</param>
/// <param name="Label">What stands before the message in text.</param>
internal sealed record Ending(int Status, Diagnostic? Message = null, string Label = "error: ")
{
    public const int Failed = 1, BadUsage = 2;

    public static Ending Done { get; } = new(0);

    public static Ending Of(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Of(inner),
        OperationCanceledException when Interruption.IsUnread => new(Interruption.UnreadStatus),
        IOException { HResult: Libc.BrokenPipe } => new(Interruption.UnreadStatus),
        OperationCanceledException => new(Interruption.SignalStatus, Failure("interrupted."), Label: ""),
        IntervalFdaException own => new(own is InvalidOptionException ? BadUsage : Failed, own.Diagnostic),
        IOException or UnauthorizedAccessException => new(Failed, Failure(error.Message)),
        OutOfMemoryException => new(Failed, new Diagnostic(
            $"out of memory. Lower {Opt.Keep} or {Opt.BasisSize}, or use fewer curves.", DiagnosticCode.TooLarge)),
        _ when Environment.GetEnvironmentVariable("IFDA_TRACE") is not null =>
            new(Failed, Failure($"internal error: {error}"), Label: ""),
        _ => new(Failed,
            Failure($"internal error, please report it: {error.Message} (IFDA_TRACE=1 shows where)"), Label: ""),
    };

    /// <summary>Gives the same ending with nothing left to say.</summary>
    public Ending Say(Terminal terminal)
    {
        if (Message is not null)
        {
            terminal.Say("error", Label, Message);
        }
        return new(Status);
    }

    private static Diagnostic Failure(string text) => new(text, DiagnosticCode.Failure);
}
