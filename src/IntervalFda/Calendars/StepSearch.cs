using static System.TimeSpan;
using static IntervalFda.Calendars.TimeGrid;

namespace IntervalFda.Calendars;

/// <summary>Finds the grid that some series follow. It tries steps from the longest down.</summary>
/// <param name="series">Each series' different times, in ticks and in order.</param>
/// <param name="clock">Their zone.</param>
internal sealed class StepSearch(long[][] series, ClockZone? clock)
{
    /// <summary>Fewer times than this show no habit, and so are taken as they are.</summary>
    private const int FewestTimes = 12;
    private const int SampleSize = 10_000;

    /// <summary>The share of times that may miss the grid, and that of gaps that must be whole steps.</summary>
    private const double Strays = 0.02, Regular = 0.9;

    private static readonly int[] RoundSeconds =
    [
        1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 300, 360, 600, 720, 900, 1200, 1800,
        3600, 7200, 10_800, 14_400, 21_600, 28_800, 43_200,
    ];

    private static readonly SeriesStep[] CalendarSteps =
        [new(1, TimeUnit.Year), new(2, TimeUnit.Quarter), new(1, TimeUnit.Quarter), new(1, TimeUnit.Month)];

    private static readonly int[] FineSeconds = [60, 30, 15, 10, 5, 1];

    private readonly int count = series.Sum(times => times.Length);

    /// <summary>Runs of neighbouring times, from all over the series.</summary>
    private long[][] Runs => field ??= Sample();

    private (long Time, long Next)[] Pairs => field ??= [.. Runs.SelectMany(run => run.Zip(run.Skip(1)))];

    private long[] Stamps => field ??= [.. Runs.SelectMany(run => run)];

    /// <summary>The grid of the series' own step; null if they have none.</summary>
    public TimeGrid? FindRegular()
    {
        long[] gaps = [.. Pairs.Select(pair => pair.Next - pair.Time).Order()];
        if (gaps.Length == 0)
        {
            return Array.TrueForAll(Stamps, time => time % Day == 0) ? new(new(1, TimeUnit.Day)) : null;
        }
        // Where most rows are missing, the step shows only among the shortest gaps.
        long[] typical = [gaps[(gaps.Length - 1) / 2], gaps[gaps.Length / 10]];
        return typical.SelectMany(gap => gap >= 0.8 * Day ? DateGrids(gap) : ClockGrids(gap, gaps))
            .FirstOrDefault(Follow);
    }

    /// <summary>The grid of whole minutes or seconds that nearly all times are on, or close to.</summary>
    public TimeGrid FindFine() => FineSeconds.Select(seconds => ClockGrid(seconds * TicksPerSecond))
        .FirstOrDefault(AreNear) ?? new(new(1, TimeUnit.Millisecond));

    /// <summary>Whether hardly any times of a series would meet on a grid.</summary>
    public bool StayApart(TimeGrid grid)
    {
        int clashes = Pairs.Count(pair => grid.IndexOf(pair.Time) == grid.IndexOf(pair.Next));
        return clashes <= Math.Max(count < FewestTimes ? 0 : 1, Strays * Pairs.Length);
    }

    /// <summary>Whether nearly all times are within a fifth of a step of a grid's, and stay apart on it.</summary>
    public bool AreNear(TimeGrid grid) => StayApart(grid) && (count < FewestTimes
        ? Share(Stamps, time => grid.Snap(time) == time) == 1
        : Share(Stamps, time => Math.Abs(grid.Snap(time) - time) <= grid.Length / 5) >= 1 - Strays);

    /// <summary>Whether nearly all times are whole steps apart, give or take a fifth of one.</summary>
    public bool AreWholeSteps(TimeGrid grid) => grid.Length == Day || Regular <= Share(Pairs, pair =>
        Math.Abs(Offset(pair.Next - pair.Time, grid.Length)) <= grid.Length / 5);

    /// <summary>The distance past the nearest multiple of a step, which is negative before it.</summary>
    private static long Offset(long time, long step) => ((time + step / 2) % step + step) % step - step / 2;

    private static double Share<T>(T[] items, Func<T, bool> test) =>
        items.Length == 0 ? 1 : (double)items.Count(test) / items.Length;

    private static KeyValuePair<long, int> Commonest(IEnumerable<long> values) =>
        values.CountBy(value => value).MaxBy(entry => entry.Value);

    private long[][] Sample()
    {
        const int Run = 500;
        int thinning = Math.Max(1, count / SampleSize);
        var starts = series.SelectMany(times =>
            Enumerable.Range(0, (times.Length + Run - 1) / Run).Select(run => (times, Start: run * Run)));
        return [.. starts.Where((_, i) => i % thinning == 0)
            .Select(run => run.times[run.Start..Math.Min(run.Start + Run, run.times.Length)])];
    }

    private bool Follow(TimeGrid grid)
    {
        bool areExact = Array.TrueForAll(Stamps, time => grid.Snap(time) == time);
        return StayApart(grid) && (areExact ||
            (count >= FewestTimes && AreWholeSteps(grid) && (grid.HasDates || !KeepTimetable(grid))));
    }

    /// <summary>Whether times off the grid are the same each day, as readings at 06:00, 13:00 and 21:00 are.</summary>
    private bool KeepTimetable(TimeGrid grid)
    {
        var slots = Stamps.ToLookup(time => grid.Snap(time) % Day, time => time % Day);
        int[] kinds = [.. slots.Where(slot => slot.Any(time => time != slot.Key))
            .Select(slot => slot.Count() == 1 ? 0 : slot.Distinct().Count())];
        return 2 * kinds.Count(number => number == 1) > kinds.Length;
    }

    private IEnumerable<TimeGrid> DateGrids(long gap)
    {
        long lead = Lead();
        long[] dates = Array.ConvertAll(Stamps, time => (time + lead) / Day * Day);
        foreach (var step in CalendarSteps.Where(step => Math.Abs(gap - step.Length.Ticks) <= step.Length.Ticks / 5))
        {
            long month = Commonest(dates.Select(date => (long)MonthOf(date) % step.Months)).Key;
            long[] some = dates[^Math.Min(dates.Length, 240)..];
            var rules =
                from avoidsWeekends in (bool[])[false, true]
                from day in Enumerable.Range(1, 30).Prepend(31)
                select new TimeGrid(step) { Phase = month, DayOfMonth = day, AvoidsWeekends = avoidsWeekends };
            yield return rules.MaxBy(rule => some.Count(date => rule.Snap(date) == date))! with { Lead = lead };
        }
        foreach (long length in count < 4 ? [Day] : (long[])[(gap + Day / 2) / Day * Day, Day])
        {
            // Days that make no whole weeks are a step only if it is kept exactly.
            long phase = Commonest(dates.Select(date => date % length)).Key;
            if (length % (7 * Day) == 0 || Array.TrueForAll(dates, date => date % length == phase))
            {
                yield return new(SeriesStep.OfTicks(length)) { Phase = phase, Lead = lead };
            }
        }
    }

    /// <summary>A stamp belongs to its own date, unless the stamps keep close to some midnight.</summary>
    private long Lead()
    {
        const long FarthestEast = 14 * TicksPerHour;
        if (clock is null && Array.TrueForAll(Stamps, time => time % Day == 0))
        {
            return 0;
        }
        // In UTC, evenings from Sunday to Thursday are the midnights of a market further east.
        bool IsEve(long time) => time % Day + FarthestEast >= Day && Weekday(time) is not (4 or 5);
        if (clock?.Readings.All(reading => reading.Offset == 0) == true &&
            Stamps.All(IsEve) && Stamps.DistinctBy(Weekday).Count() == 5)
        {
            return FarthestEast;
        }
        bool areNear = Share(Stamps, time => Math.Abs(Offset(time, Day)) < NearMidnight) >= Regular;
        bool areBefore = Share(Stamps, time => Offset(time, Day) < 0) > 1 - Strays;
        return !areNear ? 0 : areBefore ? -NearMidnight : NearMidnight;
    }

    private IEnumerable<TimeGrid> ClockGrids(long gap, long[] gaps)
    {
        long round = TicksPerSecond * RoundSeconds.MinBy(seconds => Math.Abs(seconds * TicksPerSecond - gap));
        double miss = Math.Abs(round - gap) / (double)round;
        // A step such as 7 minutes is meant if it is kept exactly, but one of 15:01 is a clock that runs off.
        if (miss > 0.02 && gap % TicksPerMillisecond == 0 && Share(gaps, other => other == gap) > 0.5)
        {
            yield return ClockGrid(gap);
        }
        else if (miss <= 0.2)
        {
            yield return ClockGrid(round);
        }
    }

    /// <summary>The grid lies where nearly all times are, or else at the roundest time near their middle.</summary>
    private TimeGrid ClockGrid(long step)
    {
        var (phase, sharing) = Commonest(Stamps.Select(time => time % step));
        if (Share(Stamps, time => time % step == 0) >= 0.05)
        {
            phase = 0;
        }
        else if (sharing < 0.8 * Stamps.Length)
        {
            var offsets = Stamps.Select(time => Offset(time - phase, step));
            long middle = phase + offsets.Order().ElementAt(Stamps.Length / 2);
            long slack = Math.Min(step / 5, 5 * TicksPerMinute);
            long[] units = [step, TicksPerHour, 10 * TicksPerMinute, TicksPerMinute, TicksPerSecond, 1];
            phase = middle - units.Select(unit => Offset(middle, unit)).First(miss => Math.Abs(miss) <= slack);
        }
        return new(SeriesStep.OfTicks(step)) { Phase = (phase % step + step) % step };
    }
}
