using IntervalFda.Files;

namespace IntervalFda.Calendars;

/// <summary>Times a step apart, numbered consecutively. All times are ticks on the local clock.</summary>
internal sealed record TimeGrid(SeriesStep Step)
{
    public const long Day = TimeSpan.TicksPerDay, NearMidnight = 3 * TimeSpan.TicksPerHour;

    /// <summary>A year without 29 February.</summary>
    private const int CommonYear = 2001;

    private readonly int months = Step.Months;

    public long Length { get; } = Step.Length.Ticks;

    /// <summary>How far into the step the time lies: in ticks, or in months if the step counts those.</summary>
    public long Phase { get; init; }

    /// <summary>For steps of months. A month that lacks the day has its last one instead.</summary>
    public int DayOfMonth { get; init; } = 1;

    /// <summary>Whether a day of the month that falls on a weekend moves towards the middle of the month.</summary>
    public bool AvoidsWeekends { get; init; }

    /// <summary>Added to a stamp before its date is taken, so that stamps around midnight stay together.</summary>
    public long Lead { get; init; }

    /// <summary>Whether the times are dates, whatever the hour of their stamps.</summary>
    public bool HasDates => Step.Unit >= TimeUnit.Day;

    /// <summary>Whether the times are dates that were stamped at about midnight.</summary>
    public bool KeepsToMidnight => Lead == NearMidnight;

    /// <summary>0 for Monday to 6.</summary>
    public static int Weekday(long time) => (int)(time / Day % 7);

    public static int MonthOf(long time)
    {
        var (year, month, _) = new DateTime(time);
        return 12 * year + month - 1;
    }

    public static TimeGrid Read(FieldReader file)
    {
        var step = new SeriesStep(file.Int(1, 100_000_000), (TimeUnit)file.Int(0, (int)TimeUnit.Year));
        file.Require(step.Unit <= TimeUnit.Second || step.Count <= 10_000, "the calendar's step");
        var grid = new TimeGrid(step)
        {
            Phase = (long)file.Long(),
            DayOfMonth = file.Int(1, 31),
            AvoidsWeekends = file.Flag(),
            Lead = file.Int(-24, 24) * TimeSpan.TicksPerHour,
        };
        file.Require(grid.Phase >= 0 && grid.Phase < (grid.months > 0 ? grid.months : grid.Length), "a phase");
        return grid;
    }

    public void Write(FieldWriter file)
    {
        file.Int(Step.Count);
        file.Int((int)Step.Unit);
        file.Long((ulong)Phase);
        file.Int(DayOfMonth);
        file.Flag(AvoidsWeekends);
        file.Int((int)(Lead / TimeSpan.TicksPerHour));
    }

    /// <summary>The number of the nearest time, or of the one in the same month, quarter or year.</summary>
    public long IndexOf(long time)
    {
        time = HasDates ? (time + Lead) / Day * Day : time;
        return months > 0 ? MonthOf(time) / months : (time - Phase + (Length - 1) / 2) / Length;
    }

    public long TimeOf(long index)
    {
        if (months == 0)
        {
            return index * Length + Phase;
        }
        var (year, month) = Math.DivRem((int)(index * months + Phase), 12);
        long date = Date(year, month + 1).Ticks;
        while (AvoidsWeekends && Weekday(date) >= 5)
        {
            date += DayOfMonth > 15 ? -Day : Day;
        }
        return date;
    }

    public long Snap(long time) => TimeOf(IndexOf(time));

    /// <summary>The day, from 1, that stands for a time's week or month in every year or month alike.</summary>
    public int DayIn(DateTime start, DateTime time) => months > 0
        ? Date(CommonYear, time.Month - start.Month + 1).DayOfYear
        : 1 + (int)((time - start).Ticks / Length * Length / Day);

    /// <summary>The inverse of <see cref="DayIn"/>.</summary>
    public DateTime DateIn(DateTime start, int day) => new(TimeOf(months > 0
        ? (MonthOf(start.Ticks) + new DateTime(CommonYear, 1, 1).AddDays(day - 1).Month - 1) / months
        : (start.Ticks + (day - 1) * Day - Phase + Length - 1) / Length));

    private DateTime Date(int year, int month) =>
        new(year, month, Math.Min(DayOfMonth, DateTime.DaysInMonth(year, month)));
}
