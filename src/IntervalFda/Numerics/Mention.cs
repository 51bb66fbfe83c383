using System.Globalization;

namespace IntervalFda.Numerics;

internal enum MentionKind
{
    Words,
    Code,
    Option,
    Command,
    Row,
    Column,
}

/// <summary>
/// A part of a message: plain words, or something that each front end spells in its own way. In an interpolated string
/// it becomes a tag, so that a tagged message can be joined to others, sent to another rank and saved like any text.
/// <see cref="Diagnostic"/> turns it back into its parts.
/// </summary>
/// <param name="Kind">What it is.</param>
/// <param name="Name">Which one it is; or the words, or the row's number.</param>
internal sealed record Mention(MentionKind Kind, string Name) : IFormattable
{
    /// <summary>Unicode sets these aside for a program's own use.</summary>
    private const char Open = '\uFDD0', Separator = '\uFDD1', Close = '\uFDD2';

    /// <summary>The variable or mark that an option's values are for, as in NAME=VALUE.</summary>
    public string? Key { get; init; }

    /// <summary>What the message suggests for an option.</summary>
    public string[] Values { get; init; } = [];

    /// <summary>Whether the suggestion holds text from a file, and so is shown in quotes.</summary>
    public bool IsQuoted { get; init; }

    /// <summary>A row of a file, where the first line is 1.</summary>
    public static Mention Row(long number) => new(MentionKind.Row, Phrases.Number(number));

    public static Mention Column(string name) => new(MentionKind.Column, name);

    /// <summary>What is no tag stays as it is, so any text can be split.</summary>
    public static Mention[] Split(string tagged)
    {
        string[] pieces = tagged.Split(Open);
        List<Mention> parts = [new(MentionKind.Words, pieces[0])];
        foreach (string piece in pieces.Skip(1))
        {
            if (piece.Split(Close, 2) is [var tag, var words] && Read(tag) is { } mention)
            {
                parts.Add(mention);
                parts.Add(new(MentionKind.Words, words));
            }
            else
            {
                parts.Add(new(MentionKind.Words, Open + piece));
            }
        }
        return [.. parts.Where(part => part is not { Kind: MentionKind.Words, Name: "" })];
    }

    public Mention Of(params object[] values) => For(null, values);

    public Mention For(string? key, params object[] values) => this with
    {
        Key = key,
        Values = Array.ConvertAll(values, value => Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };

    public Mention Quoted() => this with { IsQuoted = true };

    /// <summary>As a person reads it, given a front end's spelling of options and commands.</summary>
    public string Spell(Func<Mention, string> ofFrontEnd) => Kind switch
    {
        MentionKind.Code => "",
        MentionKind.Row => $"row {Name}",
        MentionKind.Column => $"column {Phrases.Quote(Name)}",
        MentionKind.Option or MentionKind.Command => ofFrontEnd(this),
        _ => Name,
    };

    /// <summary>The tag.</summary>
    public override string ToString()
    {
        static string Plain(string field) => field.Replace(Open, ' ').Replace(Separator, ' ').Replace(Close, ' ');
        string[] fields = [Phrases.Number((int)Kind), Name, Key ?? "", IsQuoted ? "quoted" : "", .. Values];
        return $"{Open}{string.Join(Separator, fields.Select(Plain))}{Close}";
    }

    /// <summary>A format is a fixed suggestion, as in {Opt.Method:crm} or {Opt.Lag:NAME=2}.</summary>
    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => format?.Split('=') switch
    {
        [var key, var values] => For(key, values.Split(',')).ToString(),
        [{ Length: > 0 } values] => Of(values.Split(',')).ToString(),
        _ => ToString(),
    };

    private static Mention? Read(string tag) =>
        tag.Split(Separator) is [var number, var name, var key, var quoted, .. var values] &&
        Enum.TryParse(number, out MentionKind kind)
            ? new(kind, name) { Key = key == "" ? null : key, IsQuoted = quoted != "", Values = values }
            : null;
}

internal static class Tagging
{
    /// <summary>Gives a message this code, wherever it stands in the text. It shows as nothing.</summary>
    public static string Tag(this DiagnosticCode code) => new Mention(MentionKind.Code, code.ToString()).ToString();

    /// <summary>The message with its tags, for passing on within another.</summary>
    public static string Tagged(this Exception error) =>
        error is IntervalFdaException own ? own.Diagnostic.Tagged : error.Message;
}
