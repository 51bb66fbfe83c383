using System.Globalization;
using static System.FormattableString;

namespace IntervalFda.Numerics;

/// <summary>Pieces of messages.</summary>
internal static class Phrases
{
    /// <summary>Text from a file, short and without the control characters that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        string start = string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > start.Length ? $"'{start}…'" : $"'{start}'";
    }

    public static string List(IEnumerable<string> names, int most = 5)
    {
        int more = names.Count() - most;
        return string.Join(", ", names.Take(most).Select(Quote)) + (more > 0 ? Invariant($" and {more:N0} more") : "");
    }

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Time(DateTime time) => time.ToString(
        time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    public static string Word(Enum choice) => choice.ToString().ToLowerInvariant();
}
