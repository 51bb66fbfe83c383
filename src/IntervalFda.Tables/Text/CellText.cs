using System.Globalization;
using System.Text;

namespace IntervalFda.Tables.Text;

/// <summary>Turns the bytes of a cell into text, and keeps that text safe.</summary>
internal static class CellText
{
    public static string Decode(ReadOnlySpan<byte> cell) =>
        Encoding.UTF8.GetString(cell).Trim().Trim('\uFEFF', '\u200B');

    /// <summary>Turns full-width letters, digits and signs into the usual ones.</summary>
    public static string Narrow(string text) => !text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
        ? text
        : string.Concat(text.Select(sign => sign is >= '\uFF01' and <= '\uFF5E' ? (char)(sign - 0xFEE0) : sign));

    /// <summary>Puts an apostrophe before text that a spreadsheet would take for a formula.</summary>
    public static string Guard(string text) => NeedsGuard(text) ? $"'{text}" : text;

    public static string Unguard(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    /// <summary>
    /// Text that already begins with apostrophes gets one more, so that reading can always take one off.
    /// </summary>
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart("' \t\r\n") is ['=' or '+' or '-' or '@', ..] and var rest && !IsNumber(rest);

    private static bool IsNumber(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x);
}
