namespace IntervalFda.Evaluations;

/// <summary>
/// The baseline "seasonal" of one series. For months and longer steps it is the mean of the same month. For shorter
/// ones it is an annual cycle for each hour of the day, plus the mean departure from it at the same time of the week.
/// </summary>
internal sealed class SeasonalMeans
{
    private readonly SeriesStep step;
    private readonly Dictionary<int, AnnualCycle?> cycles;
    private readonly Dictionary<long, (double Lower, double Upper)> departures;
    private readonly (double Least, double Most) range;

    public SeasonalMeans(SeriesRow[] rows, SeriesStep step)
    {
        this.step = step;
        range = rows is [] ? default : (rows.Min(row => row.Lower), rows.Max(row => row.Upper));
        cycles = (step.Months > 0 ? [] : rows).GroupBy(row => row.Time.Hour).ToDictionary(hour => hour.Key,
            hour => AnnualCycle.Of(hour.Select(row => (DateOnly.FromDateTime(row.Time), row.Lower, row.Upper))));
        departures = rows.GroupBy(row => Slot(row.Time), Departure).ToDictionary(
            slot => slot.Key, slot => (slot.Average(x => x.Lower), slot.Average(x => x.Upper)));
    }

    /// <summary>Within the range of the rows; null for a month or a time of the week that they lack.</summary>
    public (double Lower, double Upper)? At(DateTime time)
    {
        var (lower, upper) = Cycle(time);
        double Within(double value) => Math.Clamp(value, range.Least, range.Most);
        return departures.TryGetValue(Slot(time), out var departure)
            ? (Within(lower + departure.Lower), Within(upper + departure.Upper))
            : null;
    }

    private long Slot(DateTime time) => step.Months > 0 ? time.Month : time.Ticks % (7 * TimeSpan.TicksPerDay);

    private (double Lower, double Upper) Cycle(DateTime time) =>
        cycles.GetValueOrDefault(time.Hour)?.At(DateOnly.FromDateTime(time)) ?? default;

    private (double Lower, double Upper) Departure(SeriesRow row)
    {
        var (lower, upper) = Cycle(row.Time);
        return (row.Lower - lower, row.Upper - upper);
    }
}
