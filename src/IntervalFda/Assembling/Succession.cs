using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>
/// Says which curve of a series comes before another. Periods follow the calendar, but days follow the trading calendar
/// where some day of the week seldom has a curve.
/// </summary>
internal sealed class Succession
{
    /// <summary>The longest closure of a market that still counts as a holiday.</summary>
    private const int LongestBreak = 14;
    private const string EveryDay = "1234567";

    private readonly CurveKeys keys;
    private readonly PointCounts[] variables;

    /// <summary>The periods that are to be forecast, which are blank without being closed.</summary>
    private readonly HashSet<int> ahead = [];

    public Succession(CurveKeys keys, PointCounts[] all, string? trainedWeekdays)
    {
        this.keys = keys;
        variables = Array.FindAll(all, variable => !variable.IsScalar) is [_, ..] curves ? curves : all;
        if (keys.Calendar?.Period == Period.Day)
        {
            var days = Arrays.Indices(keys.Count).Where(IsWhole).ToLookup(curve => Weekday(keys.PeriodOf(curve)));
            int most = EveryDay.Max(day => days[day].Count());
            Weekdays = trainedWeekdays is { } known && known.Any(EveryDay.Contains)
                ? known
                : string.Concat(EveryDay.Where(day => 4 * days[day].Count() >= most));
        }
    }

    /// <summary>For daily curves, the usual days of the week, with 1 for Monday.</summary>
    public string? Weekdays { get; }

    /// <summary>Whether a market's day has only blank rows, or a stub such as a Sunday evening.</summary>
    public bool IsClosed(int curve) => Weekdays is not (null or EveryDay) && !IsWhole(curve) &&
        !ahead.Contains(curve) &&
        (!Weekdays.Contains(Weekday(keys.PeriodOf(curve))) || Array.TrueForAll(variables, x => x.IsBlank(curve)));

    /// <summary>Whether a curve falls on a day of the week that usually has one.</summary>
    public bool IsUsual(int curve) => Weekdays?.Contains(Weekday(keys.PeriodOf(curve))) != false;

    /// <summary>The curve so many periods earlier, or −1 if the table lacks it.</summary>
    public int Before(int curve, int lag)
    {
        if (lag == 0 || Weekdays is null or EveryDay)
        {
            return lag == 0 ? curve : keys.Find(keys.IdOf(curve), keys.PeriodOf(curve) - lag);
        }
        for (; lag > 0 && curve >= 0; lag--)
        {
            int id = keys.IdOf(curve), day = keys.PeriodOf(curve);
            curve = Enumerable.Range(1, LongestBreak).Select(back => keys.Find(id, day - back))
                .FirstOrDefault(found => found >= 0 && !IsClosed(found), -1);
        }
        return curve;
    }

    /// <summary>The number of the period that a curve follows, which for a market's Monday is Friday's.</summary>
    public int PeriodBefore(int curve) =>
        Before(curve, 1) is >= 0 and var earlier ? keys.PeriodOf(earlier) : keys.PeriodOf(curve) - 1;

    /// <summary>Adds to each series the period after its last, and gives those curves.</summary>
    public HashSet<int> Extend()
    {
        var series = keys.InOrder().Where(curve => !IsClosed(curve)).GroupBy(keys.IdOf).ToArray();
        return [.. series.Select(curves => After(curves.Last()))];
    }

    /// <summary>The next period of a curve's series, which is added if the table lacks it.</summary>
    public int After(int curve)
    {
        int next = keys.PeriodOf(curve) + 1;
        while (Weekdays?.Contains(Weekday(next)) == false)
        {
            next++;
        }
        int following = keys.Take(keys.IdOf(curve), next);
        ahead.Add(following);
        return following;
    }

    private static char Weekday(int day) => EveryDay[day % 7];

    private bool IsWhole(int curve) => Array.Exists(variables, variable => variable.Has(curve));
}
