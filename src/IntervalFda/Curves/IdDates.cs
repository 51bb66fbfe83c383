using System.Globalization;
using System.Text.RegularExpressions;

namespace IntervalFda.Curves;

/// <summary>Finds dates in ids such as "JFK 2013-01-05", "5/1/2013" or "2013-W02".</summary>
internal static partial class IdDates
{
    private static readonly Converter<string, int?>[] Spellings =
    [
        id => Day(YearFirst(), id, "yyyy M d", "yyyyMMdd"),
        id => Day(YearLast(), id, "d M yyyy", "d M yy"),
        id => Day(YearLast(), id, "M d yyyy", "M d yy"),
        id => Day(NamedMonth(), id, "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy"),
        id => Day(Month(), id, "yyyy MM"),
        Monday,
    ];

    /// <summary>
    /// From an id to the number of its day, in a spelling that fits all of these; null if none does. Where days and
    /// months could swap, it is the one that leaves the shorter holes.
    /// </summary>
    public static Converter<string, int?>? Reader(IReadOnlyList<string> ids) =>
        Array.FindAll(Spellings, read => ids.All(id => read(id) is not null)) switch
        {
            [var only] => only,
            var several => several.MinBy(read => LongestHole([.. ids.Select(id => read(id)!.Value).Order()])),
        };

    private static int LongestHole(int[] days) =>
        days.Skip(1).Zip(days, (next, day) => next - day).DefaultIfEmpty().Max();

    private static int? Day(Regex shape, string id, params string[] formats)
    {
        string words = Separators().Replace(shape.Match(id).Value, " ");
        return DateOnly.TryParseExact(words, formats, CultureInfo.InvariantCulture, default, out var date)
            ? date.DayNumber
            : null;
    }

    private static int? Monday(string id)
    {
        if (Week().Match(id) is not { Success: true, Groups: var parts })
        {
            return null;
        }
        int Part(int n) => int.Parse(parts[n].ValueSpan, CultureInfo.InvariantCulture);
        return ISOWeek.ToDateOnly(Part(1), Part(2), DayOfWeek.Monday).DayNumber;
    }

    [GeneratedRegex(@"(?<!\d)(\d{4}([-/._])\d\d?\2\d\d?|(19|20)\d{6})(?!\d)")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"(?<!\d)(\d\d?([-/._])\d\d?\2(19|20)\d\d|\d\d?/\d\d?/\d\d)(?!\d)")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"(?<!\d)(\d\d?[- ][A-Za-z]{3,9}[- ]|[A-Za-z]{3,9} \d\d?,? )\d{4}(?!\d)")]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"(?<!\d)(19|20)\d\d[-/]\d\d(?![-/]?\d)")]
    private static partial Regex Month();

    [GeneratedRegex(@"(?<!\d)((?:19|20)[0-9]{2})-?W(0[1-9]|[1-4][0-9]|5[0-3])(?!\d)")]
    private static partial Regex Week();

    [GeneratedRegex("[-/._, ]+")]
    private static partial Regex Separators();
}
