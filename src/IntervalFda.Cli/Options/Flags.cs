using System.CommandLine;
using System.Globalization;

namespace IntervalFda.Cli;

/// <summary>
/// Declares options, each as a function that reads its value. Values are parsed here rather than by the command-line
/// library, whose errors name .NET types and no remedy.
/// </summary>
internal static class Flags
{
    /// <summary>The names are the option's, then any aliases, then its value's: "--resamples -B N".</summary>
    public static Func<ParseResult, string?> Text(this Command command, string names, string help) =>
        command.Declare<string?>(names, help);

    /// <summary>An option that may be given many times, and whose values may hold commas.</summary>
    public static Func<ParseResult, string[]> Repeated(this Command command, string names, string help)
    {
        var read = command.Declare<string[]?>(names, help);
        return parsed => read(parsed) ?? [];
    }

    /// <summary>An option that may be given many times, and with several values separated by commas.</summary>
    public static Func<ParseResult, string[]> Texts(this Command command, string names, string help)
    {
        var read = command.Repeated(names, help);
        return parsed => [.. read(parsed).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))];
    }

    public static Func<ParseResult, bool> Switch(this Command command, string name, string help)
    {
        var option = new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public static Func<ParseResult, int?> Whole(this Command command, string names, string help) =>
        command.Parsed(names, help, ToWhole);

    public static Func<ParseResult, double?> Number(this Command command, string names, string help) =>
        command.Parsed(names, help, ToNumber);

    /// <summary>One of the choices, as its index.</summary>
    public static Func<ParseResult, int?> Choice(this Command command, string name, string[] choices, string help) =>
        command.Parsed($"{name} {string.Join('|', choices)}", help, (text, flag) => ToChoice(text, flag, choices));

    public static Func<ParseResult, ulong> Seed(this Command command)
    {
        var read = command.Text("--seed N", "Fixes every random number; 1 by default.");
        return parsed => ulong.TryParse(read(parsed) ?? "1", CultureInfo.InvariantCulture, out ulong seed) ? seed
            : throw Refusal(read(parsed)!, "--seed", $"a whole number from 0 to {ulong.MaxValue}");
    }

    public static Func<ParseResult, string> Argument(this Command command, string name, string help)
    {
        var argument = new Argument<string>(name) { Description = help };
        command.Arguments.Add(argument);
        return parsed => parsed.GetRequiredValue(argument);
    }

    public static double ToNumber(string text, string flag) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : throw Refusal(text, flag, "a number with a decimal point, such as 0.95 or 1e-3");

    /// <summary>
    /// A million may be 1e6 or 1_000_000. "1.000" is refused, being one to some and a thousand to others.
    /// </summary>
    public static int ToWhole(string text, string flag)
    {
        var style = text.Contains('e', StringComparison.OrdinalIgnoreCase) ? NumberStyles.Float : NumberStyles.Integer;
        return int.TryParse(text.Replace("_", ""), style, CultureInfo.InvariantCulture, out int value) ? value
            : throw Refusal(text, flag, $"a whole number up to {int.MaxValue}, such as 20 or 1e6");
    }

    public static int ToChoice(string text, string flag, string[] choices) =>
        Array.IndexOf(choices, text.ToLowerInvariant()) is >= 0 and int index ? index
            : throw Refusal(text, flag, $"one of {string.Join(", ", choices)}");

    private static InvalidOptionException Refusal(string text, string flag, string wanted) =>
        new($"{flag} cannot be '{text}'. Give {wanted}.");

    private static Func<ParseResult, T?> Parsed<T>(
        this Command command, string names, string help, Func<string, string, T> parse)
        where T : struct
    {
        var read = command.Text(names, help);
        return parsed => read(parsed) is { } text ? parse(text, names.Split(' ')[0]) : null;
    }

    private static Func<ParseResult, T?> Declare<T>(this Command command, string names, string help)
    {
        string[] words = names.Split(' ');
        var option = new Option<T>(words[0], words[1..^1]) { Description = help, HelpName = words[^1] };
        command.Options.Add(option);
        return parsed => parsed.GetValue(option);
    }
}
