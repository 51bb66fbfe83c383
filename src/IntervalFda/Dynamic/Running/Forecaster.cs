using IntervalFda.Dynamic.Data;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Running;

/// <summary>One use of a model on new data: it follows each series through them, and makes the rows of forecasts.</summary>
internal sealed class Forecaster
{
    private readonly DynamicState model;
    private readonly ForecastRequest request;
    private readonly SeriesCursor[] cursors;
    private readonly Pair[] multiples;
    private readonly List<string> warnings = [];
    private readonly SortedDictionary<int, (int Count, string First)> lacking = [];

    public Forecaster(DynamicState model, SeriesData? data, ForecastRequest request)
    {
        InvalidOptionException.ThrowIf(request.Options is { Bands: not (null or BandKind.Adaptive) } or { Simultaneous: true },
            $"A dynamic model's bands are adaptive, and hold for each point. Drop {Opt.Bands} and {Opt.Simultaneous}.");
        (this.model, this.request) = (model, request);
        cursors = Array.ConvertAll(new Intake(model, request.Options, warnings.Add).Rows(data),
            rows => new SeriesCursor(model, rows, request.Options, warnings.Add));
        multiples = [.. request.Levels.Select(model.Fit.Bands.Multiple)];
    }

    private Rhythm Rhythm => model.Fit.Rhythm;

    /// <summary>From each series' last value.</summary>
    public SeriesForecast FromEnds()
    {
        var states = Array.ConvertAll(cursors, cursor => cursor.Before(long.MaxValue));
        long end = states.Select(state => state?.Last.Position ?? 0).Append(model.Seen).Max();
        List<ForecastRow> rows = [];
        List<string> leftOut = [], wild = [];
        string? refusal = null;
        foreach (var (cursor, state) in cursors.Zip(states))
        {
            (long Position, int Step)[] targets = state is null ? [] : [.. Rhythm.Ahead(state.Last.Position + 1, request.Horizon)];
            string? reason = state is null
                ? $"There is no value of {model.Title(cursor.Rows.Key)} to forecast from. Give its latest rows."
                : Unforeseen(cursor.Rows, targets);
            if (reason is not null)
            {
                bool hasEnded = state is null || end - state.Last.Position > Rhythm.Reach;
                refusal = hasEnded ? refusal ?? reason : throw new IntervalFdaException(reason);
                leftOut.Add(cursor.Rows.Key);
                continue;
            }
            Capacity.Require((12.0 + 5 * multiples.Length) * (rows.Count + targets.Length), "The forecast",
                $"Forecast fewer series at once, or fewer periods ({Opt.Horizon}).");
            rows.AddRange(targets.Select(target => Row(cursor, state!, target.Position, target.Step)));
            wild.AddRange(state!.Run.Memory.Position < state.Last.Position ? [cursor.Place(state.Last.Position)] : []);
        }
        if (rows is [] && refusal is not null)
        {
            throw new IntervalFdaException(refusal);
        }
        Warn(leftOut is not [], $"No forecast for {Phrases.List(leftOut)}, which have ended or have no value. {refusal}");
        Warn(wild is not [], $"The last value of {wild.FirstOrDefault()}{(wild.Count > 1 ? $", and that of {wild.Count - 1} more series," : "")} " +
            "is too far from those before it to believe, so the forecast does not use it. Check it. If the next values agree with it, it is used.");
        var stale = cursors.Zip(states).Where(x => x.First.Rows.Readings is [.., var last] && last.Position < x.Second!.Last.Position);
        Warn(stale.Any(), "The model has been updated past the end of the data, so the forecast starts from its own state.");
        return Result(rows);
    }

    /// <summary>From one time, for the series that have begun and not ended. Calls must ascend.</summary>
    public SeriesForecast From(DateTime origin)
    {
        long start = Rhythm.PositionFrom(origin);
        (long Position, int Step)[] targets = [.. Rhythm.Ahead(start, request.Horizon)];
        List<ForecastRow> rows = [];
        foreach (var cursor in cursors.Where(x => x.Rows.Response.Positions is [.., var last] && last >= start))
        {
            if (cursor.Before(start) is { } state)
            {
                rows.AddRange(targets.Select(target => Row(cursor, state, target.Position, target.Step)));
            }
        }
        return Result(rows);
    }

    /// <summary>Each row of the data, from the end of the period before its own.</summary>
    public SeriesForecast EachPeriod()
    {
        List<ForecastRow> rows = [];
        int unpredicted = 0;
        foreach (var cursor in cursors)
        {
            foreach (var period in cursor.Rows.Response.Positions.GroupBy(Rhythm.PeriodOf))
            {
                var state = cursor.Before(period.First());
                unpredicted += state is null ? period.Count() : 0;
                int step = state is not null && Rhythm.PeriodOf(state.Last.Position) == period.Key ? 0 : 1;
                rows.AddRange(state is null ? [] : period.Select(position => Row(cursor, state, position, step)));
            }
        }
        if (rows is [])
        {
            throw new IntervalFdaException("No row of the data has a period before it to be predicted from. " +
                "Give at least two periods, or rows that follow on from the model's state.");
        }
        Warn(unpredicted > 0, $"{DiagnosticCode.RowsLeftOut.Tag()}Left out the {Phrases.Count(unpredicted, "row")} of " +
            "each series' first period, which has none before it.");
        return Result(rows);
    }

    /// <summary>The model with each series' state after its last value.</summary>
    public DynamicState Updated()
    {
        OrderedDictionary<string, SeriesState> series = new(model.Series);
        foreach (var cursor in cursors)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            if (cursor.Before(long.MaxValue) is { } state)
            {
                series[cursor.Rows.Key] = state;
                Warn(state.Profile is not null && state.Run.Memory.Position < state.Last.Position,
                    $"{cursor.Place(state.Last.Position)} is too far from the values before it to believe. It is " +
                    "not used unless the next ones agree with it.");
            }
        }
        // Empty rows after the last value are times ahead. With no value at all, they say that nothing was measured.
        long seen = series.Values.Max(state => state.Last.Position);
        seen = cursors.Any(x => x.Rows.Readings is not []) ? seen : cursors.Max(x => x.Rows.Response.Positions.LastOrDefault());
        Warn(seen <= model.Seen && series.All(x => model.Series.GetValueOrDefault(x.Key)?.Count == x.Value.Count),
            "The model already holds all these rows.");
        return model with { Series = series, Seen = Math.Max(seen, model.Seen), UpdateWarnings = warnings };
    }

    /// <summary>Why the predictors do not reach these times, or null. A few gaps among them are filled.</summary>
    private string? Unforeseen(SeriesRows rows, (long Position, int Step)[] targets)
    {
        foreach (var (input, track) in model.Fit.Coding.KnownAhead.Zip(rows.Inputs).Where(x => !x.First.IsFixed))
        {
            long[] missing = [.. targets.Select(x => x.Position).Where(position => track.At(position).IsMissing)];
            if (track.LastValue < targets[^1].Position || 2 * missing.Length > targets.Length)
            {
                string Time(long position) => Phrases.Time(Rhythm.Calendar.At(position));
                return $"The forecast of {model.Title(rows.Key)} needs '{input.Name}' from {Time(targets[0].Position)} " +
                    $"to {Time(targets[^1].Position)}, but there is none at {Time(missing[0])}. Add rows for those " +
                    $"times with the response left empty. If it is not known ahead, fit with {Opt.Past.Of(input.Name)}.";
            }
        }
        return null;
    }

    private ForecastRow Row(SeriesCursor cursor, SeriesState state, long position, int step)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        NoteLacking(cursor.Rows, position);
        var (low, high) = request.Options.Bounds ?? model.Bounds ?? (double.NegativeInfinity, double.PositiveInfinity);
        var (limits, size) = state.IsConstant ? default : cursor.Outlook.At(position);
        Pair Delivered(Pair shift) => (state.IsConstant ? state.Last.Limits : model.Fit.Coding.Scale.Invert(limits + shift))
            .Select(value => Math.Clamp(value, low, high));
        var bands = new RowBand[multiples.Length];
        for (int n = 0; n < bands.Length; n++)
        {
            Pair below = Delivered(size * multiples[n] * -1), above = Delivered(size * multiples[n]);
            bands[n] = new(request.Levels[n], (below.First, above.First), (below.Second, above.Second));
        }
        var (lower, upper) = Delivered(default);
        return new(cursor.Rows.Key, Rhythm.Calendar.At(position), Rhythm.Calendar.At(state.Last.Position), step, lower, upper, bands);
    }

    private void NoteLacking(SeriesRows rows, long position)
    {
        foreach (var (i, input) in model.Fit.Coding.KnownAhead.Index())
        {
            if (!input.IsFixed && rows.Inputs[i].At(position).IsMissing)
            {
                lacking[i] = lacking.TryGetValue(i, out var soFar)
                    ? soFar with { Count = soFar.Count + 1 }
                    : (1, IntervalSeries.Place(input.Name, new(rows.Key, Rhythm.Calendar.At(position), 0, 0)));
            }
        }
    }

    private void Warn(bool applies, string warning)
    {
        if (applies)
        {
            warnings.Add(warning);
        }
    }

    private SeriesForecast Result(List<ForecastRow> rows)
    {
        string[] all = [.. warnings, .. lacking.Values.Select(gaps =>
            $"A predictor is missing for {Phrases.Count(gaps.Count, "forecast")}, such as {gaps.First}. It was taken as usual.")];
        warnings.Clear();
        lacking.Clear();
        return new(rows, all);
    }
}
