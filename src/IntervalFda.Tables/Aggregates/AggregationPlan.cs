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
        InvalidOptionException.ThrowIf(Values.Length == 0, $"Name the columns of readings ({Opt.Value}).");
        InvalidOptionException.ThrowIf(Values.DistinctBy(value => value.Name).Count() < Values.Length,
            $"A name is given twice ({Opt.Value}). Give each once.");
        InvalidOptionException.ThrowIf(Array.Exists(Values, value => value.Form != VariableForm.Auto),
            $"Readings ({Opt.Value}) are plain numbers or pairs of limits.",
            $"Write NAME, NAME=COLUMN or NAME=LOWER,UPPER.");
        InvalidOptionException.ThrowIf(Layout.Id.Count + Layout.Time.Count == 0,
            $"Say which readings belong together: name a column of ids ({Opt.Id}), of times ({Opt.Time}), or both.");
        InvalidOptionException.ThrowIf(Every is not null && (By is not null || Layout.Period is not null),
            $"{Opt.Every} makes a dated series, and {Opt.By} and {Opt.Period} make curves. Give one or the other.");
        InvalidOptionException.ThrowIf(Layout.Period is not null && By is null,
            $"Say what a period's curve runs over ({Opt.By}), or give {Opt.Every} for one interval a period.");
        InvalidOptionException.ThrowIf((Every is not null || By is not null) && Layout.Time.Count == 0,
            $"{Opt.Every} and {Opt.By} need dates. Name their column ({Opt.Time}).");
        InvalidOptionException.ThrowIf(
            (By, Layout.Period) is (Cycle.Month, not (null or Period.Year)) or (not Cycle.Hour, Period.Day),
            $"The period ({Opt.Period}) is too short for a curve over that part of the date ({Opt.By}).",
            $"Choose a longer one.");
        InvalidOptionException.ThrowIf(Quantiles is not ([] or [>= 0, <= 1]) || (Quantiles is [var p, var q] && p >= q),
            $"Give two probabilities from 0 to 1, the lower one first, as in {Opt.Quantiles:0.05,0.95}.");
        InvalidOptionException.ThrowIf(MinReadings < 1,
            $"An interval needs 1 reading or more ({Opt.MinReadings}), not {MinReadings}.");
        (Layout with { Period = Layout.Period ?? Buckets.Unit(Every) }).Validated();
    }
}
