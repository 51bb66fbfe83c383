using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace IntervalFda.Tables;

/// <summary>Text from cells, and text for messages.</summary>
internal static class Text
{
    /// <summary>Reads UTF-8, or else Windows-1252, with each accented letter as one character.</summary>
    public static string Decode(ReadOnlySpan<byte> cell) => Ascii.IsValid(cell)
        ? Encoding.UTF8.GetString(cell)
        : Compose(Utf8.IsValid(cell) ? Encoding.UTF8.GetString(cell) : Western(cell)).Trim().Trim('\uFEFF', '\u200B');

    /// <summary>Turns full-width letters, digits and signs into the usual ones.</summary>
    public static string Narrow(string text) => !text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
        ? text
        : string.Concat(text.Select(sign => sign is >= '\uFF01' and <= '\uFF5E' ? (char)(sign - 0xFEE0) : sign));

    /// <summary>Text from a file, short and without the control characters that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        string start = string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > start.Length ? $"'{start}…'" : $"'{start}'";
    }

    public static string Quote(ReadOnlySpan<byte> cell) => Quote(Decode(cell));

    public static string List(IEnumerable<string> names, int most = 10)
    {
        int more = names.Count() - most;
        return string.Join(", ", names.Take(most).Select(name => Quote(name))) + (more > 0 ? $" and {more} more" : "");
    }

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Word(Enum choice) => choice.ToString().ToLowerInvariant();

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
