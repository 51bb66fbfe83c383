using IntervalFda.Curves;
using IntervalFda.Dynamic.Learning;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The observed rows of some series, each as a scalar observation that knows when it is forecast.</summary>
internal sealed class BacktestRows
{
    /// <summary>With test data, the time just after the last value of the training data.</summary>
    private readonly DateTime? trainingEnd;

    /// <param name="data">The series, with the rows of any test data.</param>
    /// <param name="origins">When their periods are forecast.</param>
    /// <param name="trainingEnd">With test data, the time just after the last value of the training data.</param>
    public BacktestRows(SeriesData data, Origins origins, DateTime? trainingEnd)
    {
        (Data, Origins, this.trainingEnd) = (data with { Period = origins.Periods.Period }, origins, trainingEnd);
        Values = data.Response.ByKey.ToDictionary(
            series => series.Key, series => Array.FindAll(series.Value, row => !double.IsNaN(row.Lower)));
        SeriesRow[] rows = [.. Values.Values.SelectMany(own => own)];
        int[] periods = Array.ConvertAll(rows, row => origins.PeriodOf(row.Time));
        var cutoffs = periods.Distinct().ToDictionary(period => period, origins.CutoffOf);
        var limits = Limits.Of(side =>
            Arrays.Create(rows.Length, 1, (i, _) => side == 0 ? rows[i].Lower : rows[i].Upper));
        Response = new(data.Response.Name, [0], limits, isScalar: true)
        {
            Series = Array.ConvertAll(rows, row => row.Key),
            Dates = Array.ConvertAll(periods, origins.StartOf),
            Stamps = [.. rows.Select((row, i) => Stamp(row, cutoffs[periods[i]]))],
        };
    }

    public SeriesData Data { get; }

    public Origins Origins { get; }

    /// <summary>Each series' rows that have a value.</summary>
    public Dictionary<string, SeriesRow[]> Values { get; }

    /// <summary>All of them, dated by the start of their period.</summary>
    public IntervalCurves Response { get; }

    /// <summary>Whether any row is forecast late enough for a fit.</summary>
    public bool HasAnyToTest => Response.Stamps!.Any(stamp => stamp.Known >= TrainingSeries.FewestValues);

    /// <summary>How many of some rows are earlier than a time.</summary>
    public static int CountBefore(SeriesRow[] rows, DateTime time) =>
        ~rows.AsSpan().BinarySearch(new JustBefore(time));

    /// <summary>A round's fits use the rows from before this time, which none of its forecasts precedes.</summary>
    public DateTime FitCutoff(Round round) => trainingEnd ?? round.Test.Response.Stamps!.Min(stamp => stamp.Cutoff);

    /// <summary>The steps forward in time that have enough rows to fit, or the one round of the test data.</summary>
    public Rounds Plan(Validation validation, Action<string> warn) =>
        trainingEnd is { } end ? RowsAfter(end, warn) : Steps(validation, warn);

    public IntervalFdaException TooShort() => new(
        $"'{Response.Name}' is too short to test: a fit needs {TrainingSeries.FewestValues} values of a series " +
        $"before the first {Phrases.Word(Origins.Periods.Period)} that it forecasts. Give a longer history, or a " +
        $"shorter period ({Opt.Period}) or horizon ({Opt.Horizon}), or begin later ({Opt.From}).");

    private Rounds Steps(Validation validation, Action<string> warn)
    {
        const int Fewest = TrainingSeries.FewestValues;
        var rounds = validation.Plan(new(Response, []), seed: 0);
        bool CanFit(Round round) => round.Curves is not [] && FitCutoff(round) is var cutoff &&
            Values.Values.Any(own => CountBefore(own, cutoff) >= Fewest);
        int first = Array.FindIndex(Arrays.Indices(rounds.Count), n => CanFit(rounds.Make(n)));
        if (first < 0)
        {
            throw TooShort();
        }
        if (Enumerable.Range(0, first).Sum(n => rounds.Make(n).Curves.Length) is > 0 and int early)
        {
            warn($"{DiagnosticCode.RowsLeftOut.Tag()}Left out the first {Phrases.Count(early, "row")} of the test, " +
                $"since a fit needs {Fewest} earlier values of a series.");
        }
        return rounds with { Count = rounds.Count - first, Make = n => rounds.Make(first + n), PointsInSteps = null };
    }

    private Rounds RowsAfter(DateTime end, Action<string> warn)
    {
        int[] tested = Array.FindAll(Arrays.Indices(Response.Count), i => Response.Stamps![i].Time >= end);
        int[] reached = Array.FindAll(tested, i => Response.Stamps![i].Cutoff >= end);
        string early = $"would be forecast before the training data end, at {Phrases.Time(end.AddTicks(-1))}";
        InvalidOptionException.ThrowIf(reached is [],
            $"Every test row {early}. Give later rows ({Opt.Test}), or lower the horizon ({Opt.Horizon}).");
        if (tested.Length - reached.Length is > 0 and int count)
        {
            warn($"{DiagnosticCode.RowsLeftOut.Tag()}Left out {Phrases.Count(count, "test row")} that {early}.");
        }
        return Rounds.Of(new(Response, []), 1, _ => new([], reached), LossUnits.Periods(Response));
    }

    /// <summary>Test data may go on with a period that had begun, whose rest is forecast from their start.</summary>
    private RowStamp Stamp(SeriesRow row, DateTime cutoff)
    {
        if (Origins is { Horizon: 1, TimeOfDay: null } && cutoff < trainingEnd && trainingEnd <= row.Time)
        {
            cutoff = trainingEnd.Value;
        }
        int known = CountBefore(Values[row.Key], cutoff);
        return new(row.Time, cutoff, known, known > 0 ? Values[row.Key][known - 1].Time : default);
    }

    private readonly struct JustBefore(DateTime time) : IComparable<SeriesRow>
    {
        public int CompareTo(SeriesRow other) => other.Time < time ? 1 : -1;
    }
}
