using System.Text.RegularExpressions;

namespace IntervalFda.Tables.Text;

/// <summary>An interval in one cell, taken apart: [73, 83], 73..83, 78±5, or R's 73+83i.</summary>
/// <param name="First">The lower limit, or the centre.</param>
/// <param name="Second">The upper limit, or the half-range.</param>
internal sealed partial record IntervalText(string First, string Second)
{
    /// <summary>Those that cannot be part of a number come first.</summary>
    private static readonly string[] Separators = [";", "±", "+/-", "..", " to ", "~", ", ", ","];

    public bool IsAroundCentre { get; init; }

    /// <summary>Whether a comma parts the limits, so that they can have no decimal comma.</summary>
    public bool NeedsPoint { get; init; }

    /// <summary>Whether nothing but an interval is written so.</summary>
    public bool IsUnmistakable { get; init; }

    /// <summary>Null if the text is no interval.</summary>
    public static IntervalText? Of(string text)
    {
        if (Complex().Match(text) is { Success: true } complex)
        {
            return new(complex.Groups[1].Value, complex.Groups[2].Value) { NeedsPoint = true, IsUnmistakable = true };
        }
        string bracketed = text.StartsWith("c(", StringComparison.Ordinal) ? text[1..] : text;
        if (bracketed is ['[' or '(' or ']' or '{', .. var inside, ']' or ')' or '[' or '}'])
        {
            var interval = Split(inside.Trim(), [.. Separators, ":", " "]);
            // Accountants write (1,5) for −1.5.
            return interval is null ? null : interval with { IsUnmistakable = NumberText.FromLedger(text) is null };
        }
        return Split(text, Separators);
    }

    private static IntervalText? Split(string text, string[] separators)
    {
        var dashed = Dashed().Match(text);
        if (dashed.Success && AreLimits(dashed.Groups[1].Value, dashed.Groups[2].Value) && !DateText.IsDate(text))
        {
            return new(dashed.Groups[1].Value, dashed.Groups[2].Value);
        }
        foreach (string separator in separators)
        {
            if (text.Split(separator, 2, StringSplitOptions.TrimEntries) is [var first, var second] &&
                AreLimits(first, second) && (separator != "," || !second.Contains(',')))
            {
                return new(first, second) { IsAroundCentre = separator is "±" or "+/-", NeedsPoint = separator == "," };
            }
        }
        return null;
    }

    private static bool AreLimits(string first, string second) => IsLimit(first) && IsLimit(second);

    private static bool IsLimit(string text) => NumberText.IsNumber(text) || text is "NA" or "NaN" or "nan";

    [GeneratedRegex(@"^\(?(-?[0-9.]+(?:[eE][-+]?[0-9]+)?) ?([-+][0-9.]+(?:[eE][-+]?[0-9]+)?)[ij]\)?$")]
    private static partial Regex Complex();

    /// <summary>A dash that is no minus sign has a digit just before it, or a space on both sides.</summary>
    [GeneratedRegex(@"^(.*?[0-9])(?:[-–—]| [-–—] )(.+)$")]
    private static partial Regex Dashed();
}
