using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace IntervalFda.Tables.Text;

/// <summary>Turns the bytes of a cell into text, and keeps that text safe.</summary>
internal static class CellText
{
    /// <summary>Reads UTF-8, or else Windows-1252, with each accented letter as one character.</summary>
    public static string Decode(ReadOnlySpan<byte> cell) => Ascii.IsValid(cell)
        ? Encoding.UTF8.GetString(cell)
        : Compose(Utf8.IsValid(cell) ? Encoding.UTF8.GetString(cell) : Western(cell)).Trim().Trim('\uFEFF', '\u200B');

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

    private static string Western(ReadOnlySpan<byte> cell) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(cell);

    /// <summary>string.Normalize needs ICU, which the tool runs without.</summary>
    private static string Compose(string text)
    {
        var composed = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            string pairs = composed.Length == 0 ? "" : Accented(letter);
            if (pairs != "" && pairs.IndexOf(composed[^1]) is int at && at % 2 == 0)
            {
                composed[^1] = pairs[at + 1];
            }
            else
            {
                composed.Append(letter);
            }
        }
        return composed.ToString();
    }

    /// <summary>Each letter of the European alphabets that takes the accent, followed by its accented form.</summary>
    private static string Accented(char accent) => accent switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuù",
        '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzź",
        '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
        '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
        '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuū",
        '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭИЙий",
        '\u0307' => "CĊcċEĖeėGĠgġIİZŻzż",
        '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁеёІЇії",
        '\u030A' => "AÅaåUŮuů",
        '\u030B' => "OŐoőUŰuű",
        '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        '\u0326' => "SȘsșTȚtț",
        '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        '\u0328' => "AĄaąEĘeęIĮiįUŲuų",
        _ => "",
    };
}
