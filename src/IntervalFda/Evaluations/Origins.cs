using IntervalFda.Curves;

namespace IntervalFda.Evaluations;

/// <summary>When a backtest forecasts each period of some series.</summary>
/// <param name="Periods">The periods, on the series' calendar.</param>
/// <param name="Horizon">How many periods ahead. Those in which the calendar is closed do not count.</param>
/// <param name="TimeOfDay">See <see cref="EvaluationOptions.Origin"/>; null for the start of a period.</param>
internal sealed record Origins(PeriodCalendar Periods, int Horizon, TimeOnly? TimeOfDay)
{
    public SeriesCalendar Calendar => Periods.Dates!;

    /// <summary>The days after week 52 count as that week's.</summary>
    public int PeriodOf(DateTime time) =>
        Periods.TryPlace(PeriodCalendar.MomentOf(time), out int period, out _) ? period : PeriodOf(time.AddDays(-1));

    /// <summary>0 within one period. Closed periods count too.</summary>
    public int PeriodsBetween(DateTime from, DateTime to) => PeriodOf(to) - PeriodOf(from);

    public DateOnly StartOf(int period) => DateOnly.FromDayNumber(Periods.Start(period));

    /// <summary>The forecast of a period may use the rows from before this time.</summary>
    public DateTime CutoffOf(int period)
    {
        for (int ahead = 1; ahead < Horizon; ahead++)
        {
            period = PeriodOf(OpenDayBefore(period).ToDateTime(TimeOnly.MinValue));
        }
        return TimeOfDay is { } time
            ? OpenDayBefore(period).ToDateTime(time)
            : StartOf(period).ToDateTime(TimeOnly.MinValue);
    }

    /// <summary>It stops in the calendar's second year, which is before any data.</summary>
    private DateOnly OpenDayBefore(int period)
    {
        var day = StartOf(period);
        do
        {
            day = day.Year > 1 ? day.AddDays(-1) : day;
        }
        while (day.Year > 1 && Calendar.ClosedDays.Contains(day.DayOfWeek));
        return day;
    }
}
