using System.Globalization;
using IntervalFda.Tables.Text;
using static System.FormattableString;

namespace IntervalFda.Tables.Forms;

/// <summary>Numbers the periods of the calendar consecutively, and places a moment in its own.</summary>
internal sealed class PeriodCalendar(Period period, WeekStart weekStart)
{
    public const string AfterWeeks = "the days after week 52 (--week-start january)";

    private const int LeapDay = 60;

    /// <summary>Day 0 is a Monday, and other weeks begin this many days earlier.</summary>
    private readonly int shift = weekStart == WeekStart.Sunday ? 1 : weekStart == WeekStart.Saturday ? 2 : 0;
    private (int Day, int Index, int Offset) last = (-1, 0, 0);

    public Period Period => period;

    public static PeriodCalendar? Of(TableLayout layout) =>
        layout.Period is { } period ? new(period, layout.WeekStart ?? WeekStart.Monday) : null;

    public static bool IsLeapDay(long moment) => DateText.ToDate(moment) is { Month: 2, Day: 29 };

    /// <summary>Whether clocks go back around this moment somewhere in Europe, North America or Australia.</summary>
    public static bool MayRepeat(long moment) => moment >= 0 &&
        DateText.ToDate(moment) is { DayOfWeek: DayOfWeek.Sunday, Hour: >= 1 and <= 3, Month: 3 or 4 or 9 or 10 or 11 };

    /// <summary>The moment's period and its time there; false for the days after week 52.</summary>
    public bool TryPlace(long moment, out int index, out double time)
    {
        int day = (int)(moment / DateText.Day);
        long clock = moment - day * DateText.Day;
        if (day != last.Day)
        {
            var (found, offset) = Locate(day);
            last = (day, found, offset);
        }
        index = last.Index;
        time = period == Period.Day ? (double)clock / DateText.Hour : last.Offset + 1 + (double)clock / DateText.Day;
        return index >= 0;
    }

    /// <summary>The moment of a time in a period, or −1 if the period has no such time.</summary>
    public long Moment(int index, double time)
    {
        long start = Start(index) * DateText.Day;
        long moment = start + (long)Math.Round(period == Period.Day ? time * DateText.Hour : (time - 1) * DateText.Day);
        moment += period == Period.Year && time >= LeapDay && DateTime.IsLeapYear(index) ? DateText.Day : 0;
        return moment >= start && moment < Start(index + 1) * DateText.Day ? moment : -1;
    }

    /// <summary>2013, 2013-04, 2013-W04, or the date of the first day.</summary>
    public string Label(int index)
    {
        var start = DateText.ToDate(Start(index) * DateText.Day);
        return (period, weekStart) switch
        {
            (Period.Year, _) => Invariant($"{index}"),
            (Period.Month, _) => Invariant($"{start:yyyy-MM}"),
            (Period.Week, WeekStart.Monday) =>
                Invariant($"{ISOWeek.GetYear(start)}-W{ISOWeek.GetWeekOfYear(start):00}"),
            (Period.Week, WeekStart.January) => Invariant($"{index / 52}-W{index % 52 + 1:00}"),
            _ => DateText.Format(start, withClock: false),
        };
    }

    /// <summary>The number of the period's first day.</summary>
    public int Start(int index) => period switch
    {
        Period.Year => new DateOnly(index, 1, 1).DayNumber,
        Period.Month => new DateOnly(index / 12, index % 12 + 1, 1).DayNumber,
        Period.Week when weekStart == WeekStart.January => new DateOnly(index / 52, 1, 1).DayNumber + 7 * (index % 52),
        Period.Week => 7 * index - shift,
        _ => index,
    };

    private (int Index, int Offset) Locate(int day)
    {
        var date = DateOnly.FromDayNumber(day);
        return period switch
        {
            Period.Year =>
                (date.Year, date.DayOfYear - (date.DayOfYear >= LeapDay && DateTime.IsLeapYear(date.Year) ? 2 : 1)),
            Period.Month => (12 * date.Year + date.Month - 1, date.Day - 1),
            Period.Week when weekStart == WeekStart.January =>
                (date.DayOfYear > 364 ? -1 : 52 * date.Year + (date.DayOfYear - 1) / 7, (date.DayOfYear - 1) % 7),
            Period.Week => Math.DivRem(day + shift, 7),
            _ => (day, 0),
        };
    }
}
