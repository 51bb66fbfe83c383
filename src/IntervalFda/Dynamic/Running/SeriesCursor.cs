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
    private readonly PredictOptions options;
    private SeriesState? saved;
    private SeriesState state;
    private Outlook? outlook;
    private int next;

    public SeriesCursor(DynamicState model, SeriesRows rows, PredictOptions options, Action<string> warn)
    {
        (this.model, Rows, this.options) = (model, rows, options);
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

    /// <summary>
    /// The state after all values before a position, or null if there are none. Positions must ascend.
    /// </summary>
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

    /// <summary>The warning, if any, that the last values of these series were passed over.</summary>
    public static string[] Doubts(IEnumerable<SeriesCursor> cursors)
    {
        SeriesCursor[] wild = [.. cursors.Where(cursor => cursor.state is { Count: > 0, DoubtsLast: true })];
        string keys = Phrases.List(wild.Skip(1).Select(cursor => cursor.Rows.Key));
        string others = wild.Length > 1 ? $" So are those of {keys}." : "";
        return wild is [var first, ..]
            ? [$"The last value, {first.Place(first.state.Last.Position)}, is too far from those before it to " +
                $"believe.{others} Check it: it is not used unless the next values agree with it."]
            : [];
    }

    public string Place(long position) => model.Fit.Rhythm.Place(model.Fit.Coding.Response, Rows.Key, position);

    private void Add(Reading reading)
    {
        outlook = null;
        double before = SizeSoFar();
        var verdict = state.Add(reading);
        if (verdict == Verdict.Wild || reading.Position <= model.Seen || options.AllowsHoles)
        {
            return;
        }
        if (model.Fit.Coding.Scale.IsLog && reading.Limits.First < 0)
        {
            throw new IntervalFdaException($"{Place(reading.Position)} is below 0, where a model in logs cannot " +
                $"follow it. Mend the value, or fit again without logs ({Opt.Log:none}).");
        }
        double ratio = reading.Limits.Largest / before;
        if (verdict == Verdict.NewLevel && !options.AnyScale && ratio is > UnitRatio or (> 0 and < 1 / UnitRatio))
        {
            throw new IntervalFdaException($"{DiagnosticCode.OtherUnit.Tag()}{Place(reading.Position)} and the " +
                FormattableString.Invariant($"values just before it are {ratio:G2} times the last ordinary one, ") +
                $"so they seem to be in another unit. Mend them, or take them as they are ({Opt.AnyScale}).");
        }
    }

    /// <summary>That of the last value that was believed. A new series has none, nor has one that is near 0.</summary>
    private double SizeSoFar() => state.Profile is { } profile && state.Run.Believed.Largest is var size &&
        (model.Fit.Coding.Scale.IsLog || size > profile.Unit) ? size : double.NaN;
}
