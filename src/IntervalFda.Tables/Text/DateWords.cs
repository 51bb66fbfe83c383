namespace IntervalFda.Tables.Text;

/// <summary>The names of months and weekdays, whole or cut to three letters or more.</summary>
internal static class DateWords
{
    /// <summary>English, German, French, Spanish, Italian, Portuguese and Dutch.</summary>
    private static readonly string[][] Months = Split(
        "january januar jänner janvier enero gennaio janeiro januari",
        "february februar février febrero febbraio fevereiro februari",
        "march märz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre diciembre dicembre dezembro");

    private static readonly string[][] Weekdays =
        Split("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");

    /// <summary>1 to 12, or 0 for another word.</summary>
    public static int Month(ReadOnlySpan<char> word) => Find(Months, word);

    /// <summary>1 for Monday to 7, or 0 for another word.</summary>
    public static int Weekday(ReadOnlySpan<char> word) => Find(Weekdays, word);

    /// <summary>Whether a word in a date adds nothing to it.</summary>
    public static bool IsIdle(ReadOnlySpan<char> word) =>
        word is "T" or "st" or "nd" or "rd" or "th" or "of" or "de" or "at" or "年" or "月" or "日" || Weekday(word) > 0;

    private static string[][] Split(params string[] lines) => Array.ConvertAll(lines, line => line.Split(' '));

    private static int Find(string[][] names, ReadOnlySpan<char> word)
    {
        word = word.TrimEnd('.');
        for (int i = 0; i < names.Length && word.Length >= 3; i++)
        {
            foreach (string name in names[i])
            {
                if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                {
                    return i + 1;
                }
            }
        }
        return 0;
    }
}
