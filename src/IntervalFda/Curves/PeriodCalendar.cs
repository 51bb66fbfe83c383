using System.Globalization;
using IntervalFda.Calendars;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Curves;

/// <summary>Numbers the periods of the calendar consecutively, and places a moment in its own.</summary>
/// <remarks>A moment counts milliseconds from 1 January of the year 1, which was a Monday.</remarks>
internal sealed record PeriodCalendar(Period Period, WeekStart WeekStart = WeekStart.Monday)
{
    public static readonly string AfterWeeks = $"the days after week 52 ({Opt.WeekStart:january})";
    public const string LeapDays = "29 February, so that every year has 365 days";

    private const long Hour = TimeSpan.MillisecondsPerHour, Day = TimeSpan.MillisecondsPerDay;
    private const int LeapDay = 60;

    /// <summary>The calendar of the series that are cut. Models of formats 1 and 2 have none.</summary>
    public SeriesCalendar? Dates { get; init; }

    /// <summary>Weekly and coarser rows take the same times in every year or month, whatever their dates.</summary>
    private TimeGrid? CoarseGrid =>
        Period is Period.Year or Period.Month && Dates is { IsRegular: true, Step.Unit: >= TimeUnit.Week }
            ? Dates.Grid
            : null;

    /// <summary>How many days before Monday a week begins.</summary>
    private int Shift => WeekStart == WeekStart.Sunday ? 1 : WeekStart == WeekStart.Saturday ? 2 : 0;

    public static PeriodCalendar? Of(Period? period, WeekStart? weekStart) =>
        period is { } known ? new(known, weekStart ?? WeekStart.Monday) : null;

    public static DateTime DateOf(long moment) => new(moment * TimeSpan.TicksPerMillisecond);

    public static long MomentOf(DateTime date) => date.Ticks / TimeSpan.TicksPerMillisecond;

    public static bool IsLeapDay(long moment) => DateOf(moment) is { Month: 2, Day: 29 };

    /// <summary>The moment's period and its time there; false for the days after week 52.</summary>
    public bool TryPlace(long moment, out int index, out double time)
    {
        var (day, clock) = Math.DivRem(moment, Day);
        (index, int offset) = Locate((int)day);
        time = Period == Period.Day ? (double)clock / Hour
            : CoarseGrid?.DayIn(DateOf(Start(index) * Day), DateOf(moment)) ?? offset + 1 + (double)clock / Day;
        return index >= 0;
    }

    /// <summary>The day of a time in the period that begins on a date. A scalar's time, 0, is on the first.</summary>
    public DateOnly DayOf(DateOnly start, double time)
    {
        if (CoarseGrid is { } grid && time >= 1)
        {
            return DateOnly.FromDateTime(grid.DateIn(start.ToDateTime(TimeOnly.MinValue), (int)time));
        }
        bool followsLeapDay = Period == Period.Year && time >= LeapDay && DateTime.IsLeapYear(start.Year);
        int later = Period == Period.Day || time < 1 ? 0 : followsLeapDay ? (int)time : (int)time - 1;
        return DateOnly.FromDayNumber(Math.Min(start.DayNumber + later, DateOnly.MaxValue.DayNumber));
    }

    /// <summary>The moment of a time in a period, or −1 if the period has no such time.</summary>
    public long Moment(int index, double time)
    {
        long start = Start(index) * Day;
        long moment = start + (long)Math.Round(Period == Period.Day ? time * Hour : (time - 1) * Day);
        moment += Period == Period.Year && time >= LeapDay && DateTime.IsLeapYear(index) ? Day : 0;
        moment = CoarseGrid is { } grid && time >= 1 ? MomentOf(grid.DateIn(DateOf(start), (int)time)) : moment;
        return moment >= start && moment < Start(index + 1) * Day ? moment : -1;
    }

    /// <summary>The same as a date, or null. A scalar has no time, and stands at its period's start.</summary>
    public DateTime? TimeOf(int index, double? time) =>
        (time is { } known ? Moment(index, known) : Start(index) * Day) is >= 0 and var moment ? DateOf(moment) : null;

    /// <summary>2013, 2013-04, 2013-W04, or the date of the first day.</summary>
    public string Label(int index)
    {
        var start = DateOf(Start(index) * Day);
        return (Period, WeekStart) switch
        {
            (Period.Year, _) => Invariant($"{index}"),
            (Period.Month, _) => Invariant($"{start:yyyy-MM}"),
            (Period.Week, WeekStart.Monday) =>
                Invariant($"{ISOWeek.GetYear(start)}-W{ISOWeek.GetWeekOfYear(start):00}"),
            (Period.Week, WeekStart.January) => Invariant($"{index / 52}-W{index % 52 + 1:00}"),
            _ => Invariant($"{start:yyyy-MM-dd}"),
        };
    }

    /// <summary>The number of the period's first day.</summary>
    public int Start(int index) => Period switch
    {
        Period.Year => new DateOnly(index, 1, 1).DayNumber,
        Period.Month => new DateOnly(index / 12, index % 12 + 1, 1).DayNumber,
        Period.Week when WeekStart == WeekStart.January => new DateOnly(index / 52, 1, 1).DayNumber + 7 * (index % 52),
        Period.Week => 7 * index - Shift,
        _ => index,
    };

    private (int Index, int Offset) Locate(int day)
    {
        var date = DateOnly.FromDayNumber(day);
        return Period switch
        {
            Period.Year =>
                (date.Year, date.DayOfYear - (date.DayOfYear >= LeapDay && DateTime.IsLeapYear(date.Year) ? 2 : 1)),
            Period.Month => (12 * date.Year + date.Month - 1, date.Day - 1),
            Period.Week when WeekStart == WeekStart.January =>
                (date.DayOfYear > 364 ? -1 : 52 * date.Year + (date.DayOfYear - 1) / 7, (date.DayOfYear - 1) % 7),
            Period.Week => Math.DivRem(day + Shift, 7),
            _ => (day, 0),
        };
    }
}
