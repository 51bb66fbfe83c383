namespace IntervalFda.Tables;

/// <summary>
/// Says which curve of a series comes before another. Periods follow the calendar, but days follow the trading calendar
/// where some day of the week never occurs.
/// </summary>
internal sealed class Succession
{
    /// <summary>The longest closure of a market that still counts as a holiday.</summary>
    private const int LongestBreak = 14;
    private const string EveryDay = "1234567";

    private readonly CurveKeys keys;

    public Succession(CurveKeys keys, Precedent? training)
    {
        this.keys = keys;
        if (keys.Calendar?.Period == Period.Day)
        {
            var days = Arrays.Indices(keys.Count).Select(curve => Weekday(keys.PeriodOf(curve)));
            Weekdays = string.Concat(days.Union(training?.Weekdays ?? "").Where(EveryDay.Contains).Order());
        }
    }

    /// <summary>For daily curves, the days of the week that occur, with 1 for Monday.</summary>
    public string? Weekdays { get; }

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
            curve = -1;
            for (int back = 1; back <= LongestBreak && curve < 0; back++)
            {
                curve = keys.Find(id, day - back);
            }
        }
        return curve;
    }

    /// <summary>Adds to each series the period after its last, which has no points.</summary>
    public void Extend()
    {
        int[] curves = keys.InOrder();
        for (int i = 0; i < curves.Length; i++)
        {
            if (i + 1 == curves.Length || keys.IdOf(curves[i + 1]) != keys.IdOf(curves[i]))
            {
                int next = keys.PeriodOf(curves[i]) + 1;
                while (Weekdays?.Contains(Weekday(next)) == false)
                {
                    next++;
                }
                keys.Take(keys.IdOf(curves[i]), next);
            }
        }
    }

    private static char Weekday(int day) => EveryDay[day % 7];
}
