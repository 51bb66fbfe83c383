using IntervalFda.Curves;
using IntervalFda.TimeSeries;

namespace IntervalFda;

/// <summary>A series to forecast, with what may help to forecast it.</summary>
/// <remarks>A model stores its calendar, period and lags, so those of later data are not used.</remarks>
/// <param name="Response">The series.</param>
public sealed record SeriesData(IntervalSeries Response)
{
    private readonly SeriesCalendar? givenCalendar;

    /// <summary>Variables that are known ahead, such as holidays. A forecast needs their rows for its times.</summary>
    public IReadOnlyList<IntervalSeries> Predictors { get; init; } = [];

    /// <summary>Variables that are known only as far as the response is, such as a closing price.</summary>
    public IReadOnlyList<IntervalSeries> Past { get; init; } = [];

    /// <summary>
    /// What a horizon counts. By default it is a day for a step within the day, a week for days, and otherwise a year.
    /// </summary>
    public Period? Period { get; init; }

    /// <summary>Where weeks begin; on Monday if null.</summary>
    public WeekStart? WeekStart { get; init; }

    /// <summary>From which earlier periods the response and <see cref="Past"/> predict; by default the last.</summary>
    public IReadOnlyList<int> Lags { get; init; } = [1];

    /// <summary>By default it is found from the response's times, whenever it is asked for.</summary>
    public SeriesCalendar Calendar
    {
        get => givenCalendar ?? CalendarOf(Response, withZone: null);
        init => givenCalendar = value;
    }

    /// <summary>What was repaired or skipped in the table that the series were read from.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings { get; init; } = [];

    internal SeriesTable? Table { get; init; }

    /// <summary>The periods, on the calendar.</summary>
    internal PeriodCalendar Periods()
    {
        var calendar = Calendar;
        var usual = calendar.Step.Length.TotalDays switch
        {
            < 1 => IntervalFda.Period.Day,
            < 7 => IntervalFda.Period.Week,
            _ => IntervalFda.Period.Year,
        };
        return PeriodCalendar.Of(Period ?? usual, WeekStart)! with { Dates = calendar };
    }

    /// <summary>What a forecast from a time may use.</summary>
    internal SeriesData KnownAt(DateTime origin) =>
        this with { Response = Response.Before(origin), Past = [.. Past.Select(x => x.Before(origin))] };

    /// <summary>What a fit at a time may use. Later rows have no say even in its calendar.</summary>
    internal SeriesData Before(DateTime time)
    {
        var known = KnownAt(time);
        return known with
        {
            Predictors = [.. Predictors.Select(x => x.Before(time))],
            Calendar = CalendarOf(known.Response, givenCalendar),
        };
    }

    private static SeriesCalendar CalendarOf(IntervalSeries series, SeriesCalendar? withZone) => SeriesCalendar.Of(
        [.. series.ByKey.Values.Select(rows => Array.ConvertAll(rows, row => row.Time.Ticks))], withZone?.Clock);
}
