using System.Globalization;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>What an error or a warning is about. A later release may give a message a narrower code.</summary>
public enum DiagnosticCode
{
    /// <summary>Bad data or a failed run, with no narrower code.</summary>
    Failure,

    /// <summary>A warning with no narrower code.</summary>
    Warning,

    /// <summary>An option that is out of range, or a combination that is not offered.</summary>
    BadOption,

    /// <summary>The job is past a limit on size, or would not fit in memory.</summary>
    TooLarge,

    /// <summary>A table lacks a column that was named.</summary>
    MissingColumn,

    /// <summary>A number looks like a code for a missing value.</summary>
    GapCode,

    /// <summary>Some lower limits of a table are above their upper ones.</summary>
    CrossedLimits,

    /// <summary>Some values seem to be in another unit.</summary>
    OtherUnit,

    /// <summary>Rows were left out.</summary>
    RowsLeftOut,

    /// <summary>Curves were left out, for lack of points or of their past.</summary>
    CurvesLeftOut,

    /// <summary>A GPU failed.</summary>
    DeviceFailed,
}

/// <summary>An error or a warning as data: its code, its text, and what it concerns.</summary>
public sealed class Diagnostic
{
    /// <param name="tagged">The text, with the tags of <see cref="Mention"/>.</param>
    /// <param name="usual">The code, unless the text has one.</param>
    internal Diagnostic(string tagged, DiagnosticCode usual)
    {
        (Tagged, Parts) = (tagged, Mention.Split(tagged));
        Code = Enum.TryParse(First(MentionKind.Code), out DiagnosticCode own) ? own : usual;
    }

    /// <summary>What it is about.</summary>
    public DiagnosticCode Code { get; }

    /// <summary>The place, the problem and the remedy, in sentences.</summary>
    public string Text => string.Concat(Parts.Select(Spell));

    /// <summary>The properties and parameters that the text names, such as "BasisOptions.Size", in its order.</summary>
    public IReadOnlyList<string> Options =>
        [.. Parts.Where(part => part.Kind == MentionKind.Option).Select(Opt.InCSharp).Distinct()];

    /// <summary>The column of a table that holds the cell concerned, or that is missing; otherwise null.</summary>
    public string? Column => First(MentionKind.Column);

    /// <summary>The first row of a file that the text names, where the first line is 1; otherwise null.</summary>
    public int? Row => int.TryParse(First(MentionKind.Row), CultureInfo.InvariantCulture, out int row) ? row : null;

    internal string Tagged { get; }

    internal Mention[] Parts { get; }

    /// <summary>The same as <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal static Diagnostic OfWarning(string tagged) => new(tagged, DiagnosticCode.Warning);

    internal static Diagnostic[] OfWarnings(IEnumerable<string> tagged) => [.. tagged.Select(OfWarning)];

    internal static string[] Texts(IEnumerable<string> tagged) => [.. tagged.Select(text => OfWarning(text).Text)];

    internal bool Mentions(Mention option) => Parts.Any(part => (part.Kind, part.Name) == (option.Kind, option.Name));

    /// <summary>A space alone parts two options, which C# parts with a comma.</summary>
    private static string Spell(Mention part) =>
        part is { Kind: MentionKind.Words, Name: " " } ? ", " : part.Spell(InCSharp);

    private static string InCSharp(Mention option)
    {
        string name = Opt.InCSharp(option), value = string.Join(',', option.Values);
        return option.Values is [] ? name
            : option.Key is { } key ? $"{name} = {value} for {Phrases.Quote(key)}"
            : $"{name} = {(option.IsQuoted ? Phrases.Quote(value) : value)}";
    }

    private string? First(MentionKind kind) => Array.Find(Parts, part => part.Kind == kind)?.Name;
}
