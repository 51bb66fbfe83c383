namespace IntervalFda;

/// <summary>Bad data, a bad model file or a failed run. The message names the place and the remedy.</summary>
public class IntervalFdaException : Exception
{
    /// <summary>Creates the error with its message and, if there is one, its cause.</summary>
    public IntervalFdaException(string message, Exception? innerException = null)
        : this(new Diagnostic(message, DiagnosticCode.Failure), innerException)
    {
    }

    private protected IntervalFdaException(Diagnostic diagnostic, Exception? innerException)
        : base(diagnostic.Text, innerException) => Diagnostic = diagnostic;

    /// <summary>The message as data: its code, and the options, column and row that it concerns.</summary>
    public Diagnostic Diagnostic { get; }
}

/// <summary>An option that is out of range, or a combination of options that is not offered.</summary>
public sealed class InvalidOptionException : IntervalFdaException
{
    /// <summary>Creates the error with its message.</summary>
    public InvalidOptionException(string message)
        : base(new Diagnostic(message, DiagnosticCode.BadOption), null)
    {
    }

    internal static void ThrowIf(bool condition, params FormattableString[] sentences)
    {
        if (condition)
        {
            throw new InvalidOptionException(string.Join(' ', sentences.Select(FormattableString.Invariant)));
        }
    }
}
