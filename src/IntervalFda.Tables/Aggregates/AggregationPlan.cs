namespace IntervalFda.Tables.Aggregates;

/// <summary>The part of a date over which aggregated curves run.</summary>
internal enum Cycle
{
    Hour,
    Weekday,
    Day,
    Month,
}

/// <summary>Which readings make an interval, and how.</summary>
/// <param name="Layout">The ids, times and period, and how cells are written.</param>
/// <param name="Values">The columns of readings, or pairs of limits.</param>
internal sealed record AggregationPlan(TableLayout Layout, TableVariable[] Values)
{
    /// <summary>The step of a dated series of intervals, such as "day" or "15min".</summary>
    public string? Every { get; init; }

    public Cycle? By { get; init; }

    /// <summary>The two probabilities, or none for the minimum and the maximum.</summary>
    public double[] Quantiles { get; init; } = [];

    public int MinReadings { get; init; } = 1;

    public void Validate()
    {
        InvalidOptionException.ThrowIf(Values.Length == 0, $"Name the columns of readings (--value).");
        InvalidOptionException.ThrowIf(Values.DistinctBy(value => value.Name).Count() < Values.Length,
            $"A name is given twice (--value). Give each once.");
        InvalidOptionException.ThrowIf(Array.Exists(Values, value => value.Form != VariableForm.Auto),
            $"Readings (--value) are plain numbers or pairs of limits. Write NAME, NAME=COLUMN or NAME=LOWER,UPPER.");
        InvalidOptionException.ThrowIf(Layout.Id.Count + Layout.Time.Count == 0,
            $"Say which readings belong together: name a column of ids (--id), of times (--time), or both.");
        InvalidOptionException.ThrowIf(Every is not null && (By is not null || Layout.Period is not null),
            $"--every makes a dated series, and --by and --period make curves. Give one or the other.");
        InvalidOptionException.ThrowIf(Layout.Period is not null && By is null,
            $"Say what a period's curve runs over (--by), or give --every for one interval a period.");
        InvalidOptionException.ThrowIf((Every is not null || By is not null) && Layout.Time.Count == 0,
            $"--every and --by need dates. Name their column (--time).");
        InvalidOptionException.ThrowIf(
            (By, Layout.Period) is (Cycle.Month, not (null or Period.Year)) or (not Cycle.Hour, Period.Day),
            $"The period (--period) is too short for a curve over that part of the date (--by). Choose a longer one.");
        InvalidOptionException.ThrowIf(Quantiles is not ([] or [>= 0, <= 1]) || (Quantiles is [var p, var q] && p >= q),
            $"Give two probabilities from 0 to 1, the lower one first, as in --quantiles 0.05,0.95.");
        InvalidOptionException.ThrowIf(MinReadings < 1,
            $"An interval needs 1 reading or more (--min-readings), not {MinReadings}.");
        (Layout with { Period = Layout.Period ?? Buckets.Unit(Every) }).Validated();
    }
}
