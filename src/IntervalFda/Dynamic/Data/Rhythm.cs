using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Data;

/// <summary>
/// What the calendar means for a dynamic model: which cycles a series has, and how far it remembers. A position counts
/// the calendar's open times.
/// </summary>
internal sealed class Rhythm
{
    private const int MostSlots = 24;

    private Rhythm(PeriodCalendar periods, long first, int span, int reach)
    {
        (Periods, First, Span, Reach) = (periods, first, span, reach);
        PerDay = Math.Max(1, Calendar.TimesPerDay);
        PerWeek = Calendar.TimesPerDay * (7 - Calendar.ClosedDays.Count);
        int perYear = (int)Math.Round(Math.Min(365.25 / StepInDays, int.MaxValue));
        (int Length, double Rate)[] cycles =
            PerDay > 1 ? [(PerDay, 1), (PerDay, 0.3), (PerDay, 0.05), (PerWeek, 0.3)]
            : PerWeek > 0 ? [(PerWeek, 1), (PerWeek, 0.3), (PerWeek, 0.05)]
            : StepInDays >= 7 ? [(perYear, 1), (perYear, 0.3)]
            : [];
        Cycles = Array.FindAll(cycles, cycle => cycle.Length > 1 && cycle.Length < span);
        ShortestCycle = Cycles is [var shortest, ..] ? shortest.Length : 1;
        Means = Math.Max(3, (int)Math.Log(span / 10.0, 4) + 1);
        bool spansYear = span >= 0.95 * (PerWeek > 0 ? 52.0 * PerWeek : perYear);
        Harmonics = !spansYear ? 0 : perYear <= 12 ? perYear / 2 : 4;
    }

    public PeriodCalendar Periods { get; }

    public SeriesCalendar Calendar => Periods.Dates!;

    /// <summary>The position at which the longest training series begins.</summary>
    public long First { get; }

    /// <summary>How many positions it covers.</summary>
    public int Span { get; }

    /// <summary>The longest lead that is forecast directly: a period, unless the series are too short.</summary>
    public int Reach { get; }

    /// <summary>The positions of a day, and 1 for longer steps.</summary>
    public int PerDay { get; }

    /// <summary>Those of a week, and 0 unless the step divides a day.</summary>
    public int PerWeek { get; }

    public double StepInDays => Calendar.Step.Length.TotalDays;

    /// <summary>The cycles over which a departure may repeat, each with the rate at which it is forgotten.</summary>
    public (int Length, double Rate)[] Cycles { get; }

    public int ShortestCycle { get; }

    /// <summary>The shortest cycle is cut into this many slots, such as the hours of a day.</summary>
    public int Slots => Math.Min(ShortestCycle, MostSlots);

    /// <summary>How many exponential means are kept, at the rates 1, 1/4, 1/16, ….</summary>
    public int Means { get; }

    /// <summary>Those of the year. Less than a year cannot tell a season from a trend, and has none.</summary>
    public int Harmonics { get; }

    public static Rhythm Of(PeriodCalendar periods, long first, long span)
    {
        var rhythm = new Rhythm(periods, first, (int)Math.Min(span, int.MaxValue), reach: 1);
        // Thirteen periods hold the longest month.
        int longest = 1, run = 0, seen = 0;
        for (long position = first; seen < 13 && longest < span / 4; position++)
        {
            (run, seen) = rhythm.BeginsPeriod(position) ? (1, seen + 1) : (run + 1, seen);
            longest = Math.Max(longest, run);
        }
        return new(periods, first, rhythm.Span, longest);
    }

    public static Rhythm Read(FieldReader file)
    {
        var periods = PeriodCalendar.Of(file.Option<Period>(), file.Option<WeekStart>());
        file.Require(periods is not null, "the period");
        periods = periods! with { Dates = SeriesCalendar.Read(file) };
        var (first, span) = ((long)file.Long(), file.Int(1, int.MaxValue));
        return new(periods, first, span, reach: file.Int(1, span));
    }

    public void Write(FieldWriter file)
    {
        file.Option(Periods.Period);
        file.Option(Periods.WeekStart);
        Calendar.Write(file);
        file.Long((ulong)First);
        file.Int(Span);
        file.Int(Reach);
    }

    public int SlotOf(long position) => (int)(position % ShortestCycle * Slots / ShortestCycle);

    /// <summary>The days after week 52 count as that week's.</summary>
    public int PeriodOf(long position)
    {
        long moment = PeriodCalendar.MomentOf(Calendar.At(position));
        int period;
        while (!Periods.TryPlace(moment, out period, out _))
        {
            moment -= TimeSpan.MillisecondsPerDay;
        }
        return period;
    }

    public bool BeginsPeriod(long position) => PeriodOf(position) != PeriodOf(position - 1);

    /// <summary>The first position at or after a time.</summary>
    public long PositionFrom(DateTime time)
    {
        long position = Calendar.Position(Calendar.Next(time))!.Value;
        while (Calendar.At(position - 1) >= time)
        {
            position--;
        }
        return position;
    }

    /// <summary>The rest of a period that has begun, as step 0, and then whole periods.</summary>
    public IEnumerable<(long Position, int Step)> Ahead(long from, int horizon)
    {
        int step = BeginsPeriod(from) ? 1 : 0;
        for (long position = from; step <= horizon; step += BeginsPeriod(++position) ? 1 : 0)
        {
            yield return (position, step);
        }
    }

    /// <summary>Names a position in a message.</summary>
    public string Time(long position) => Phrases.Time(Calendar.At(position));

    /// <summary>Names a variable's value in a message.</summary>
    public string Place(string name, string key, long position) =>
        IntervalSeries.Place(name, new(key, Calendar.At(position), 0, 0));
}
