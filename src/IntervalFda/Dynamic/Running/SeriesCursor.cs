using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Running;

/// <summary>
/// Moves forward through one series of new data. Up to the end of the model's state it replays the data from their
/// start, and after that it goes on from the state.
/// </summary>
internal sealed class SeriesCursor
{
    /// <summary>This many periods are enough to replay data that contradict the state.</summary>
    private const int PeriodsToReplay = 8;

    /// <summary>A new level this many times the last, or under its inverse, is taken for another unit.</summary>
    private const double UnitRatio = 200;

    private readonly DynamicState model;
    private readonly bool takesAnyScale;
    private SeriesState? saved;
    private SeriesState state;
    private Outlook? outlook;
    private int next;

    public SeriesCursor(DynamicState model, SeriesRows rows, PredictOptions options, Action<string> warn)
    {
        (this.model, Rows, takesAnyScale) = (model, rows, options.AnyScale || options.AllowsHoles);
        saved = model.Series.GetValueOrDefault(rows.Key);
        state = new(model.Fit, saved?.Profile);
        if (saved?.Last is { } last && rows.Response.At(last.Position) is { IsMissing: false } given &&
            (given - last.Limits).Largest > 1e-6 * last.Limits.Largest)
        {
            string difference = $"{Place(last.Position)} differs from the value that the model holds";
            if (last.Position - rows.Readings[0].Position < (long)PeriodsToReplay * model.Fit.Rhythm.Reach)
            {
                throw new IntervalFdaException($"{difference}. Leave out the rows up to then, or give at least " +
                    $"{PeriodsToReplay} periods before it, from which the series can be followed afresh.");
            }
            warn($"{difference}, so the series was followed afresh from the start of the data.");
            saved = null;
        }
    }

    public SeriesRows Rows { get; }

    /// <summary>The forecasts from the last state that was asked for.</summary>
    public Outlook Outlook => outlook ??= new(state.Run, state.Last.Position, Rows);

    /// <summary>The state after all values before a position, or null if there are none. Positions must ascend.</summary>
    public SeriesState? Before(long position)
    {
        if (saved?.Last.Position < position)
        {
            long held = saved.Last.Position;
            (state, saved, outlook) = (saved.Clone(model.Fit), null, null);
            next = Array.FindLastIndex(Rows.Readings, reading => reading.Position <= held) + 1;
        }
        for (; next < Rows.Readings.Length && Rows.Readings[next].Position < position; next++)
        {
            Add(Rows.Readings[next]);
        }
        return state.Count > 0 ? state : null;
    }

    public string Place(long position) =>
        IntervalSeries.Place(model.Fit.Coding.Response, new(Rows.Key, model.Fit.Rhythm.Calendar.At(position), 0, 0));

    private void Add(Reading reading)
    {
        outlook = null;
        double before = state.Profile is null ? 0 : state.Run.Believed.Largest;
        double ratio = reading.Limits.Largest / before;
        // A series near 0 has no size to compare with.
        bool hasSize = state.Profile is { } profile && (model.Fit.Coding.Scale.IsLog || before > profile.Unit);
        bool isNew = saved is null && reading.Position > model.Seen;
        if (state.Add(reading) == Verdict.NewLevel && isNew && !takesAnyScale && hasSize &&
            ratio is > UnitRatio or > 0 and < 1 / UnitRatio)
        {
            throw new IntervalFdaException(FormattableString.Invariant(
                $"{DiagnosticCode.OtherUnit.Tag()}{Place(reading.Position)} and the values before it are {ratio:G2} times the last ordinary one, ") +
                $"so they seem to be in another unit. Mend them, or take them as they are ({Opt.AnyScale}).");
        }
    }
}
