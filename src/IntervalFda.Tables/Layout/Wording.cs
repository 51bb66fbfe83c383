using System.Globalization;

namespace IntervalFda.Tables.Layout;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    /// <summary>Text from a file, short and without the control characters that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        string start = string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > start.Length ? $"'{start}…'" : $"'{start}'";
    }

    public static string List(IEnumerable<string> names, int most = 10)
    {
        int more = names.Count() - most;
        return string.Join(", ", names.Take(most).Select(name => Quote(name))) + (more > 0 ? $" and {more} more" : "");
    }

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Word(Enum choice) => choice.ToString().ToLowerInvariant();
}
