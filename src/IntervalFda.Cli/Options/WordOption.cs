using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>An option whose words, such as "swap|missing|error", name the values of an enum in their order.</summary>
internal sealed class WordOption<T>(string name, string words, string description)
    where T : struct, Enum
{
    public Option<string> Option { get; } = new(name) { Description = description, HelpName = words };

    public T? Value(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is not { } word)
        {
            return null;
        }
        int index = Array.IndexOf(words.Split('|'), word.ToLowerInvariant());
        InvalidOptionException.ThrowIf(index < 0, $"{name} cannot be '{word}'. Give one of {words.Replace("|", ", ")}.");
        return (T)(object)index;
    }
}
