using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Bands;

/// <summary>Places new periods among those of training: by their first days, by their numbers, or not at all.</summary>
/// <param name="CountsDays">Whether times are the numbers of days.</param>
/// <param name="Step">
/// The longest time from a training period to the next, such as a market's long weekend; 0 if they have no times.
/// </param>
internal sealed record PeriodClock(bool CountsDays, int Step)
{
    public static PeriodClock Of(History? history)
    {
        if (history is null or { Days: [], Periods: [] })
        {
            return new(CountsDays: false, Step: 0);
        }
        var steps = history.Previous.Index().Where(link => link.Item >= 0)
            .Select(link => history.TimeOf(link.Index) - history.TimeOf(link.Item));
        return new(history.Days.Length > 0, Math.Max(1, steps.DefaultIfEmpty().Max()));
    }

    public static PeriodClock Read(FieldReader file) => new(file.Flag(), file.Int(0, int.MaxValue));

    public void Write(FieldWriter file)
    {
        file.Flag(CountsDays);
        file.Int(Step);
    }

    /// <summary>Null if nothing tells when a new curve is. It then comes straight after the training data.</summary>
    public int? TimeOf(IntervalCurves labels, int curve) =>
        Step == 0 ? null : CountsDays ? labels.Dates?[curve].DayNumber : labels.Periods?[curve];

    /// <summary>At least this many periods lie between two times.</summary>
    public int Between(int earlier, int later) => (int)(((long)later - earlier - 1) / Step);

    public string Name(int time) => CountsDays
        ? FormattableString.Invariant($"that of {DateOnly.FromDayNumber(time):yyyy-MM-dd}")
        : FormattableString.Invariant($"number {time}");
}
