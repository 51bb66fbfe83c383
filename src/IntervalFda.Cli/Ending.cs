namespace IntervalFda.Cli;

/// <summary>How a command line ended.</summary>
/// <param name="Status">The exit status.</param>
/// <param name="Message">What is still to be said.</param>
internal sealed record Ending(int Status, string? Message = null)
{
    public const int Failed = 1, BadUsage = 2;

    public const string Error = "error: ";

    public static Ending Done { get; } = new(0);

    public static Ending Of(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Of(inner),
        OperationCanceledException when Interruption.IsUnread => new(Interruption.UnreadStatus),
        IOException { HResult: Libc.BrokenPipe } => new(Interruption.UnreadStatus),
        OperationCanceledException => new(Interruption.SignalStatus, "interrupted."),
        InvalidOptionException => new(BadUsage, Error + error.Message),
        IntervalFdaException or IOException or UnauthorizedAccessException => new(Failed, Error + error.Message),
        OutOfMemoryException =>
            new(Failed, $"{Error}out of memory. Lower --keep or --basis-size, or use fewer curves."),
        _ when Environment.GetEnvironmentVariable("IFDA_TRACE") is not null => new(Failed, $"internal error: {error}"),
        _ => new(Failed, $"internal error, please report it: {error.Message} (IFDA_TRACE=1 shows where)"),
    };

    /// <summary>Gives the same ending with nothing left to say.</summary>
    public Ending Say(Terminal terminal)
    {
        if (Message is not null)
        {
            terminal.Say(Message);
        }
        return new(Status);
    }
}
