using System.Globalization;
using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Text;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Tables.Aggregates;

/// <summary>The readings of one interval: those of a series, a period and a time.</summary>
/// <remarks>A date's time is its moment, and has an offset if the stamps tell it.</remarks>
internal readonly record struct Bucket(int Id, int Period, double Time, int? Offset = null) : IComparable<Bucket>
{
    private double Instant => Time - (Offset ?? 0);

    public int CompareTo(Bucket other) =>
        Id != other.Id ? Id.CompareTo(other.Id)
        : Period != other.Period ? Period.CompareTo(other.Period)
        : Instant.CompareTo(other.Instant);
}

/// <summary>Finds each row's bucket, and writes a bucket as the first cells of a row.</summary>
internal sealed class Buckets
{
    private readonly AggregationPlan plan;
    private readonly LabelReader ids;
    private readonly TimeReader? times;
    private readonly PeriodCalendar? periods;

    /// <summary>Gives the day of the period, or of the year where all periods are pooled.</summary>
    private readonly PeriodCalendar days;

    /// <summary>In milliseconds, for a step shorter than a day; otherwise 0.</summary>
    private readonly long step;
    private readonly bool hasQuarters;

    public Buckets(Table table, int[] idColumns, int[] timeColumns, AggregationPlan plan)
    {
        this.plan = plan;
        ids = LabelReader.OfIds(table, idColumns, Ids);
        bool needsDates = plan.Every is not null || plan.By is not null;
        times = timeColumns.Length == 0 ? null : new(table, timeColumns, needsDates);
        periods = PeriodCalendar.Of(plan.Layout.Period ?? Unit(plan.Every), plan.Layout.WeekStart);
        days = periods ?? new(Period.Year, WeekStart.Monday);
        step = plan.Every is not null && periods is null ? ShortStep(plan.Every) : 0;
        hasQuarters = "quarter".Equals(plan.Every, StringComparison.OrdinalIgnoreCase);
    }

    public LabelSet Ids { get; } = new();

    public SeriesClocks Clocks { get; } = new();

    /// <summary>The hour that repeats when clocks go back is two intervals, but a longer step stays whole.</summary>
    public IEqualityComparer<Bucket>? Comparer => step <= DateText.Hour ? null : EqualityComparer<Bucket>.Create(
        (a, b) => a with { Offset = b.Offset } == b, bucket => (bucket with { Offset = null }).GetHashCode());

    public IEnumerable<string> Header => plan switch
    {
        { By: { } by, Layout.Period: { } period } => [.. plan.Layout.Id, Phrases.Word(period), Phrases.Word(by)],
        { By: { } by } => [.. plan.Layout.Id, Phrases.Word(by)],
        _ => times is null ? plan.Layout.Id : [.. plan.Layout.Id, plan.Layout.TimeName],
    };

    /// <summary>The period that a step names or is made of, if it is a day or more.</summary>
    public static Period? Unit(string? every) => every?.ToLowerInvariant() switch
    {
        "year" => Period.Year,
        "month" or "quarter" => Period.Month,
        "week" => Period.Week,
        "day" => Period.Day,
        _ => null,
    };

    /// <summary>The days that have no bucket.</summary>
    public string Unplaced => days.Period == Period.Year ? "29 February" : PeriodCalendar.AfterWeeks;

    /// <summary>The current row's bucket; false for the days that have none.</summary>
    public bool TryRead(out Bucket bucket)
    {
        int id = ids.Read();
        if (plan is { Every: null, By: null })
        {
            double time = times?.Read() ?? 0;
            bucket = times?.Kind == TimeKind.Date ? OnClock(id, TimeText.Moment(time)) : new(id, 0, time);
            return true;
        }
        var stamp = OnClock(id, times!.ReadMoment());
        long moment = (long)stamp.Time;
        bool isPlaced = days.TryPlace(moment, out int period, out double day);
        period -= hasQuarters ? period % 3 : 0;
        bucket = new(id, periods is null ? 0 : period, plan.By switch
        {
            null => step == 0 ? 0 : moment - moment % step,
            Cycle.Hour => moment % DateText.Day / DateText.Hour,
            Cycle.Weekday => moment / DateText.Day % 7 + 1,
            Cycle.Day => Math.Floor(day),
            _ => DateText.ToDate(moment).Month,
        }, step == 0 ? null : stamp.Offset);
        return isPlaced && !(plan.By == Cycle.Day && days.Period == Period.Year && PeriodCalendar.IsLeapDay(moment));
    }

    /// <summary>Writes the first cells of a row, for any of these buckets.</summary>
    public Action<Bucket> Writer(TableWriter output, IEnumerable<Bucket> all)
    {
        bool withClock = step > 0 || all.Any(bucket => bucket.Time % DateText.Day != 0);
        return bucket =>
        {
            output.Cells(Ids.All[bucket.Id]);
            if (plan.By is not null && periods is not null)
            {
                output.Cell(periods.Label(bucket.Period));
            }
            if (TimeOf(bucket, withClock) is { } time)
            {
                output.Cell(time with { Offset = withClock ? bucket.Offset : null });
            }
        };
    }

    private static long ShortStep(string every)
    {
        int digits = Math.Max(0, every.AsSpan().IndexOfAnyExceptInRange('0', '9'));
        long unit = every[digits..].Trim().ToLowerInvariant() switch
        {
            "h" or "hour" or "hours" => DateText.Hour,
            "min" or "minute" or "minutes" => 60_000,
            "s" or "second" or "seconds" => 1000,
            _ => 0,
        };
        long step = digits == 0 ? unit
            : digits <= 5 ? unit * int.Parse(every[..digits], CultureInfo.InvariantCulture)
            : 0;
        InvalidOptionException.ThrowIf(step == 0 || DateText.Day % step != 0,
            $"{Opt.Every} cannot be '{every}'. Give year, quarter, month, week, day, or a step that divides a day,",
            $"such as 15min.");
        return step;
    }

    /// <summary>The moment last read, on the clock of its series.</summary>
    private Bucket OnClock(int id, long moment)
    {
        if (times!.Offset is not { } written)
        {
            return new(id, 0, moment);
        }
        long offset = Clocks.OffsetFor(id, moment, written);
        return new(id, 0, moment - written + offset, (int)offset);
    }

    private Stamp? TimeOf(Bucket bucket, bool withClock) => (plan.By, plan.Every, periods) switch
    {
        (not null, _, _) => new(TimeKind.Number, bucket.Time),
        (_, not null, null) => Stamp.OfMoment((long)bucket.Time, withClock),
        (_, not null, _) => Stamp.OfMoment(periods.Start(bucket.Period) * DateText.Day, withClock),
        _ when times?.Kind == TimeKind.Date => Stamp.OfMoment((long)bucket.Time, withClock),
        _ => times is null ? null : Stamp.OfTime(times.Kind, bucket.Time, withClock),
    };
}
