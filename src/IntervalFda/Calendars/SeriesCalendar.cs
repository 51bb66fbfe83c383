using IntervalFda.Calendars;
using IntervalFda.Files;
using IntervalFda.Numerics;
using static IntervalFda.Calendars.TimeGrid;

namespace IntervalFda;

/// <summary>
/// When a series has its values: its step, its zone, and the days and hours on which it is closed. Times are those on
/// the series' own clock. With a step of a day or more they are dates, at whatever hour the rows were stamped.
/// </summary>
public sealed class SeriesCalendar
{
    /// <summary>The days of the week that are open, with 0 for Monday.</summary>
    private readonly int[] openDays;

    /// <summary>The numbers of a day's steps that are open; none if all are.</summary>
    private readonly int[] openSteps;

    private SeriesCalendar(TimeGrid grid, bool isRegular, ClockZone? clock, int[] openDays, int[] openSteps) =>
        (Grid, IsRegular, Clock, this.openDays, this.openSteps) = (grid, isRegular, clock, openDays, openSteps);

    /// <summary>The step. For times that have none, it is the minute or less in which they are written.</summary>
    public SeriesStep Step => Grid.Step;

    /// <summary>The name or offset of the zone; null if the times had none.</summary>
    public string? Zone => Clock?.ToString();

    /// <summary>The days of the week that have under a quarter as many values as the commonest.</summary>
    public IReadOnlyList<DayOfWeek> ClosedDays =>
        [.. Enumerable.Range(0, 7).Except(openDays).Select(day => (DayOfWeek)((day + 1) % 7))];

    /// <summary>Whether the times were found to be whole steps apart.</summary>
    internal bool IsRegular { get; }

    internal TimeGrid Grid { get; }

    internal ClockZone? Clock { get; }

    /// <summary>How many times an open day has; 0 if the step does not divide a day.</summary>
    internal int TimesPerDay => openSteps.Length > 0 ? openSteps.Length : StepsPerDay(Grid);

    /// <summary>The calendar of one series, or the one that several share.</summary>
    /// <param name="series">Each series' times, in any order.</param>
    public static SeriesCalendar Of(params IEnumerable<DateTime>[] series)
    {
        ArgumentNullException.ThrowIfNull(series);
        long[][] ticks = [.. series.Select(times => times.Select(time => time.Ticks).Distinct().Order().ToArray())];
        return Of(ticks, clock: null);
    }

    /// <summary>The time of the calendar that a stamp stands for.</summary>
    public DateTime Snap(DateTime stamp) => new(Grid.TimeOf(IndexOf(stamp)));

    /// <summary>The next time. Closed times and an hour that clocks skip are passed over.</summary>
    public DateTime Next(DateTime stamp) => After(stamp).First();

    /// <summary>The times after that of a stamp, as <see cref="Next"/> gives them.</summary>
    public IEnumerable<DateTime> After(DateTime stamp)
    {
        for (long index = IndexOf(stamp) + 1; ; index++)
        {
            if (Position(index) is not null && new DateTime(Grid.TimeOf(index)) is var time && Exists(time))
            {
                yield return time;
            }
        }
    }

    /// <param name="series">Each series' different times, in ticks and in order.</param>
    /// <param name="clock">The zone.</param>
    /// <param name="seeksStep">False for times that are to keep their minutes.</param>
    internal static SeriesCalendar Of(long[][] series, ClockZone? clock, bool seeksStep = true)
    {
        if (Array.TrueForAll(series, times => times.Length == 0))
        {
            return new(new(new(1, TimeUnit.Day)), isRegular: false, clock, Arrays.Indices(7), []);
        }
        var search = new StepSearch(series, clock);
        var regular = seeksStep ? search.FindRegular() : null;
        var grid = regular ?? search.FindFine();
        int perDay = StepsPerDay(grid);
        int[] byWeekday = new int[7], byStep = new int[perDay <= 24 * 60 ? perDay : 0];
        foreach (long[] times in perDay > 0 && seeksStep ? series : [])
        {
            // A shorter series would make closed days of those that it does not reach.
            bool spansWeek = times.Length > 0 && times[^1] - times[0] >= 7 * Day;
            foreach (long time in times)
            {
                var (day, step) = Math.DivRem(grid.IndexOf(time), perDay);
                byWeekday[day % 7] += spansWeek ? 1 : 0;
                if (step < byStep.Length)
                {
                    byStep[step]++;
                }
            }
        }
        int[] steps = Usual(byStep);
        bool hasHours = steps.Length < byStep.Length && byStep.Max() >= 5 &&
            steps.Sum(step => (long)byStep[step]) >= 0.9 * byStep.Sum();
        return new(grid, regular is not null, clock, Usual(byWeekday), hasHours ? steps : []);
    }

    internal static SeriesCalendar Read(FieldReader file)
    {
        var grid = TimeGrid.Read(file);
        bool isRegular = file.Flag();
        var clock = file.Flag() ? ClockZone.Read(file) : null;
        int[] days = file.List(() => file.Int(0, 6)), steps = file.List(() => file.Int(0, StepsPerDay(grid) - 1));
        file.Require(days.Length > 0, "the calendar's week");
        return new(grid, isRegular, clock, [.. days.Distinct().Order()], [.. steps.Distinct().Order()]);
    }

    internal void Write(FieldWriter file)
    {
        Grid.Write(file);
        file.Flag(IsRegular);
        file.Optional(Clock, (clock, writer) => clock.Write(writer));
        file.List(openDays, file.Int);
        file.List(openSteps, file.Int);
    }

    /// <summary>Whether other series can be put on the calendar.</summary>
    internal bool Fits(long[][] series)
    {
        var search = new StepSearch(series, Clock);
        return IsRegular ? search.StayApart(Grid) && search.AreWholeSteps(Grid) : search.AreNear(Grid);
    }

    /// <summary>The same calendar, on a clock of which more is known.</summary>
    internal SeriesCalendar On(ClockZone? clock) => new(Grid, IsRegular, clock, openDays, openSteps);

    /// <summary>
    /// Numbers the open times consecutively, so that a series is an array; null for a closed time. An hour that clocks
    /// skip has its numbers, so that every open day has as many.
    /// </summary>
    internal long? Position(DateTime stamp) => Position(IndexOf(stamp));

    /// <summary>The time that has a position.</summary>
    internal DateTime At(long position)
    {
        if (TimesPerDay == 0)
        {
            return new(Grid.TimeOf(position));
        }
        var (openDay, rank) = Math.DivRem(position, TimesPerDay);
        var (week, dayRank) = Math.DivRem(openDay, openDays.Length);
        long day = 7 * week + openDays[dayRank];
        return new(Grid.TimeOf(day * StepsPerDay(Grid) + (openSteps.Length > 0 ? openSteps[rank] : rank)));
    }

    /// <summary>False in the hour that clocks skip.</summary>
    internal bool Exists(DateTime time) => Grid.HasDates || Clock?.Shows(time.Ticks) != false;

    private static int StepsPerDay(TimeGrid grid) => Day % grid.Length == 0 ? (int)(Day / grid.Length) : 0;

    private static int[] Usual(int[] counts)
    {
        int most = counts.DefaultIfEmpty().Max();
        return Array.FindAll(Arrays.Indices(counts.Length), i => 4L * counts[i] >= most);
    }

    /// <summary>A plain date is taken as it is, so that the calendar's own times stand for themselves.</summary>
    private long IndexOf(DateTime stamp) =>
        Grid.IndexOf(stamp.Ticks - (Grid.HasDates && stamp.Ticks % Day == 0 ? Grid.Lead : 0));

    private long? Position(long index)
    {
        if (TimesPerDay == 0)
        {
            return index;
        }
        var (day, step) = Math.DivRem(index, StepsPerDay(Grid));
        int dayRank = Array.BinarySearch(openDays, (int)(day % 7));
        long rank = openSteps.Length > 0 ? Array.BinarySearch(openSteps, (int)step) : step;
        return dayRank < 0 || rank < 0 ? null : (day / 7 * openDays.Length + dayRank) * TimesPerDay + rank;
    }
}
