using static System.FormattableString;

namespace IntervalFda.Numerics;

/// <summary>Counts and lists in messages.</summary>
internal static class Phrases
{
    private const int MostListed = 5;

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IReadOnlyList<string> names)
    {
        string listed = string.Join(", ", names.Take(MostListed).Select(name => $"'{name}'"));
        return names.Count <= MostListed ? listed : Invariant($"{listed} and {names.Count - MostListed:N0} more");
    }
}
