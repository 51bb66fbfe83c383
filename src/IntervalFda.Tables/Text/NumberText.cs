using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace IntervalFda.Tables.Text;

/// <summary>The ways in which a number, or its absence, is written.</summary>
internal static class NumberText
{
    /// <summary>The value that the user gives to this mark says what brackets around any number mean.</summary>
    public const string OneInBrackets = "(1)";

    private static readonly string[] MissingWords =
        ["NA", "NaN", "N/A", "#N/A", "<NA>", "null", "None", "missing", "\\N", ".", "-", "--", "---", "?"];

    private static readonly char[] CurrencyAndSpace = ['$', '€', '£', '¥', ' ', '\u00A0'];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    public static bool IsMissing(ReadOnlySpan<byte> cell)
    {
        foreach (string word in MissingWords)
        {
            if (cell.Length == word.Length && Ascii.EqualsIgnoreCase(cell, word))
            {
                return true;
            }
        }
        return cell.IsEmpty;
    }

    public static bool IsInfinity(string text) =>
        text.TrimStart('-', '+').ToLowerInvariant() is "inf" or "infinity" or "∞";

    public static bool BeginsAsNumber(ReadOnlySpan<byte> cell) =>
        cell is [>= (byte)'0' and <= (byte)'9', ..]
            or [(byte)'-' or (byte)'+' or (byte)'.', >= (byte)'0' and <= (byte)'9', ..];

    /// <summary>
    /// Reads the usual short number. Its digits and the power of ten are both exact as doubles, so their quotient is
    /// correctly rounded. With a mark of −1 only whole numbers pass.
    /// </summary>
    public static bool TryShort(ReadOnlySpan<byte> cell, int mark, out double value)
    {
        value = 0;
        bool negative = cell is [(byte)'-', ..];
        var digits = negative ? cell[1..] : cell;
        if (digits.Length is 0 or > 18)
        {
            return false;
        }
        long whole = 0;
        int decimals = 0;
        for (int i = 0; i < digits.Length; i++)
        {
            uint digit = (uint)(digits[i] - '0');
            if (digit <= 9)
            {
                whole = 10 * whole + digit;
            }
            else if (digits[i] == mark && decimals == 0 && i + 1 < digits.Length)
            {
                decimals = digits.Length - 1 - i;
            }
            else
            {
                return false;
            }
        }
        value = (negative ? -whole : whole) / PowersOfTen[decimals];
        return whole <= 1L << 53;
    }

    /// <summary>Reads a number with many digits or an exponent, but with no other signs.</summary>
    public static bool TryLong(ReadOnlySpan<byte> cell, DecimalMark mark, out double value)
    {
        Span<byte> copy = stackalloc byte[32];
        scoped var text = cell;
        if (mark == DecimalMark.Comma)
        {
            if (cell.Length > copy.Length || cell.Contains((byte)'.'))
            {
                value = 0;
                return false;
            }
            cell.Replace(copy, (byte)',', (byte)'.');
            text = copy[..cell.Length];
        }
        return Utf8Parser.TryParse(text, out value, out int used) && used == text.Length;
    }

    /// <summary>
    /// Reads any number, with its thousands grouped or a currency sign; NaN if the text is none under this mark.
    /// </summary>
    public static double Parse(string text, DecimalMark mark)
    {
        var (point, group) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        text = CellText.Narrow(text).Replace('\u2212', '-').Replace('\u2013', '-');
        text = text is ['-', '$' or '€' or '£' or '¥', ..] ? $"-{text[2..]}" : text.Trim(CurrencyAndSpace);
        int start = text is ['-' or '+', ..] ? 1 : 0;
        int end = text.AsSpan().IndexOfAny(point, 'e', 'E') is >= 0 and int at ? at : text.Length;
        string[] groups = text[start..end].Split(group, ' ', '\u00A0', '\u202F', '\u2009', '\'', '\u2019');
        bool isGrouped = groups[0] is [>= '1' and <= '9', ..] and { Length: <= 3 } &&
            groups.Skip(1).All(part => part.Length == 3);
        if (text.AsSpan(end).Contains(group) || !text.AsSpan().ContainsAnyInRange('0', '9') ||
            (groups.Length > 1 && !isGrouped))
        {
            return double.NaN;
        }
        string plain = text[..start] + string.Concat(groups) + text[end..].Replace(point, '.');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
    }

    /// <summary>Turns (1.5) and 1.5- into -1.5; null for any other text.</summary>
    public static string? FromLedger(string text) => text switch
    {
        ['(', .. var size, ')'] when IsNumber($"-{size}") => $"-{size}",
        [.. var size, '-'] when IsNumber($"-{size}") => $"-{size}",
        _ => null,
    };

    /// <summary>
    /// Whether it is like (18.0), with no currency. Accountants mean a minus, but climate records an estimate.
    /// </summary>
    public static bool IsBareInBrackets(string text) =>
        text is ['(', ..] && FromLedger(text) is not null && !text.AsSpan().ContainsAny("$€£¥");

    public static bool IsNumber(string text) =>
        !double.IsNaN(Parse(text, DecimalMark.Point)) || !double.IsNaN(Parse(text, DecimalMark.Comma));

    /// <summary>Reads a number that the user typed, with either mark.</summary>
    public static double ParseOption(string text) => Parse(text.Replace(',', '.'), DecimalMark.Point);

    /// <summary>Whether the cell is like 1.234 or 50,548, which is a number under either mark.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<byte> cell) =>
        cell.TrimStart((byte)'-') is [>= (byte)'1' and <= (byte)'9', .. var more, (byte)'.' or (byte)',', _, _, _] &&
        more.Length <= 2 && AreDigits(more) && AreDigits(cell[^3..]);

    /// <summary>The one mark under which the text is a number, if there is only one.</summary>
    public static DecimalMark? Evidence(string text) =>
        (double.IsNaN(Parse(text, DecimalMark.Point)), double.IsNaN(Parse(text, DecimalMark.Comma))) switch
        {
            (false, true) => DecimalMark.Point,
            (true, false) => DecimalMark.Comma,
            _ => null,
        };

    private static bool AreDigits(ReadOnlySpan<byte> text) => !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');
}
