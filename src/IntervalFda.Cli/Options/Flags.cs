using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>
/// Declares options, each as a function that reads its value. Values are parsed here rather than by the command-line
/// library, whose errors name .NET types and no remedy.
/// </summary>
internal static class Flags
{
    /// <summary>The names are the option's, then any aliases, then its value's: "--resamples -B N".</summary>
    public static Func<ParseResult, string?> Text(this Command command, string names, string help) =>
        command.Declare<string, string?>(names, help, text => text, JsonOptions.Text);

    /// <summary>An option that may be given many times, and whose values may hold commas.</summary>
    public static Func<ParseResult, string[]> Repeated(this Command command, string names, string help) =>
        command.Declare<string[], string[]>(names, help, texts => texts ?? [], JsonOptions.Texts);

    /// <summary>An option that may be given many times, and with several values separated by commas.</summary>
    public static Func<ParseResult, string[]> Texts(this Command command, string names, string help) =>
        command.Declare<string[], string[]>(names, help, SplitLists, JsonOptions.Words);

    /// <summary>The same for the names of columns or variables, which in JSON may hold commas.</summary>
    public static Func<ParseResult, string[]> NameList(this Command command, string names, string help) =>
        command.Declare<string[], string[]>(names, help, SplitLists, JsonOptions.Texts);

    public static Func<ParseResult, TableVariable?> Variable(this Command command, string names, string help) =>
        command.Declare<string, TableVariable?>(names, help,
            text => text is null ? null : TableVariable.Parse(text),
            json => JsonOptions.Variables(json) is [var only]
                ? only
                : throw Refusal(JsonOptions.Text(json), names.Split(' ')[0], "one variable"));

    /// <summary>An option that may be given many times, with the variables that `split` finds in each value.</summary>
    public static Func<ParseResult, TableVariable[]> Variables(
        this Command command, string names, Func<string, string[]> split, string help) =>
        command.Declare<string[], TableVariable[]>(names, help,
            texts => [.. (texts ?? []).SelectMany(split).Select(TableVariable.Parse)], JsonOptions.Variables);

    public static Func<ParseResult, bool> Switch(this Command command, string name, string help)
    {
        var option = new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return parsed => parsed.IsOn(option);
    }

    public static bool IsOn(this ParseResult parsed, Option<bool> option) =>
        JsonOptions.ValueOf(parsed, option) is not null || parsed.GetValue(option);

    /// <summary>The first of these options that the command has and was given, or null.</summary>
    public static Mention? FirstGiven(this ParseResult parsed, IEnumerable<string> flags)
    {
        bool IsGiven(Option option) =>
            parsed.GetResult(option) is { Implicit: false } || JsonOptions.ValueOf(parsed, option) is not null;
        var given = parsed.CommandResult.Command.Options.Where(IsGiven).Select(option => option.Name);
        return given.Intersect(flags).FirstOrDefault() is { } flag ? Named(flag) : null;
    }

    /// <summary>An option for a message, where only the tool has it or its name is not known in advance.</summary>
    public static Mention Named(string flag) => new(MentionKind.Option, flag[2..]);

    public static string[] SplitList(string text) => text.Split(',', StringSplitOptions.TrimEntries);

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
        new($"{Named(flag)} cannot be '{text}'. Give {wanted}.");

    private static Func<ParseResult, T?> Parsed<T>(
        this Command command, string names, string help, Func<string, string, T> parse)
        where T : struct
    {
        var read = command.Text(names, help);
        return parsed => read(parsed) is { } text ? parse(text, names.Split(' ')[0]) : null;
    }

    private static string[] SplitLists(string[]? texts) => [.. (texts ?? []).SelectMany(SplitList)];

    /// <summary>The value comes from the option's own flag, or from --options.</summary>
    private static Func<ParseResult, T> Declare<TTyped, T>(
        this Command command, string names, string help, Func<TTyped?, T> ofFlag, Func<JsonElement, T> ofJson)
        where TTyped : class
    {
        string[] words = names.Split(' ');
        var option = new Option<TTyped?>(words[0], words[1..^1]) { Description = help, HelpName = words[^1] };
        command.Options.Add(option);
        return parsed =>
            JsonOptions.ValueOf(parsed, option) is { } json ? ofJson(json) : ofFlag(parsed.GetValue(option));
    }
}
