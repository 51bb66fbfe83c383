namespace IntervalFda;

/// <summary>Bad data, a bad model file or a failed run. The message names the place and the remedy.</summary>
public class IntervalFdaException : Exception
{
    /// <summary>Creates the error with its message and, if there is one, its cause.</summary>
    public IntervalFdaException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}

/// <summary>An option that is out of range, or a combination of options that is not offered.</summary>
public sealed class InvalidOptionException : IntervalFdaException
{
    /// <summary>Creates the error with its message.</summary>
    public InvalidOptionException(string message)
        : base(message)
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
