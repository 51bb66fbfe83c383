using System.Globalization;

namespace IntervalFda.Compute.Runs;

/// <summary>A time that the environment may set.</summary>
internal static class Seconds
{
    /// <summary>Null if the variable is not set.</summary>
    /// <exception cref="InvalidOptionException">It is no such number.</exception>
    public static double? From(string variable)
    {
        if (Environment.GetEnvironmentVariable(variable) is not { Length: > 0 } text)
        {
            return null;
        }
        bool isValid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds);
        InvalidOptionException.ThrowIf(!(isValid && seconds is > 0 and <= 1e5),
            $"{variable} cannot be '{text}'. Give a number of seconds above 0, up to 1e5.");
        return seconds;
    }
}
