using IntervalFda.Dynamic.Data;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Running;

/// <summary>One use of a model on new data: which times of each series are forecast, and from where.</summary>
internal sealed class Forecaster
{
    private readonly DynamicState model;
    private readonly ForecastRequest request;
    private readonly SeriesCalendar calendar;
    private readonly SeriesCursor[] cursors;
    private readonly List<string> warnings = [];

    public Forecaster(DynamicState model, SeriesData? data, ForecastRequest request)
    {
        InvalidOptionException.ThrowIf(
            request.Options is { Bands: not (null or BandKind.Adaptive) } or { Simultaneous: true },
            $"A dynamic model's bands are adaptive, and hold for each point. Drop {Opt.Bands} and {Opt.Simultaneous}.");
        (this.model, this.request, calendar) = (model, request, model.CalendarAfter(data));
        cursors = new Intake(model, request.Options, warnings.Add).Cursors(data);
    }

    private Rhythm Rhythm => model.Fit.Rhythm;

    /// <summary>
    /// From each series' last value. One that has ended is left out if its predictors have ended too.
    /// </summary>
    public SeriesForecast FromEnds()
    {
        var states = Array.ConvertAll(cursors, cursor => cursor.Before(long.MaxValue));
        long end = states.Select(state => state?.Last.Position ?? 0).Append(model.Seen).Max();
        var rows = new ForecastRows(model, request);
        List<(string Key, string Reason)> leftOut = [];
        foreach (var (cursor, state) in cursors.Zip(states))
        {
            string key = cursor.Rows.Key;
            if (state is null)
            {
                leftOut.Add((key, $"There is no value of {model.Title(key)} to forecast from. Give its latest rows."));
                continue;
            }
            var targets = Ahead(state.Last.Position + 1);
            if (Unforeseen(cursor.Rows, targets) is { } reason)
            {
                bool hasEnded = end - state.Last.Position > Rhythm.Reach;
                leftOut.Add(hasEnded ? (key, reason) : throw new IntervalFdaException(reason));
                continue;
            }
            rows.Add(cursor, state, targets);
        }
        if (leftOut is [var first, ..])
        {
            warnings.Add(rows.IsEmpty
                ? throw new IntervalFdaException(first.Reason)
                : $"There is no forecast for {Phrases.List(leftOut.Select(series => series.Key))}. {first.Reason}");
        }
        if (cursors.Zip(states).Any(x => x.First.Rows.Readings is [.., var last] &&
            last.Position < x.Second!.Last.Position))
        {
            warnings.Add("The model has been updated past the end of the data, so the forecast starts from its state.");
        }
        return rows.ToForecast([.. warnings, .. SeriesCursor.Doubts(cursors)]);
    }

    /// <summary>From one time, for the series that have begun and not ended. Calls must ascend.</summary>
    public SeriesForecast From(DateTime origin)
    {
        long start = Rhythm.PositionFrom(origin);
        var (targets, rows) = (Ahead(start), new ForecastRows(model, request));
        foreach (var cursor in cursors.Where(x => x.Rows.Response.Positions is [.., var last] && last >= start))
        {
            if (cursor.Before(start) is { } state)
            {
                rows.Add(cursor, state, targets);
            }
        }
        return rows.ToForecast(warnings);
    }

    /// <summary>Each row of the data, from the end of the period before its own.</summary>
    public SeriesForecast EachPeriod()
    {
        var rows = new ForecastRows(model, request);
        int unpredicted = 0;
        foreach (var cursor in cursors)
        {
            foreach (var period in cursor.Rows.Response.Positions.GroupBy(Rhythm.PeriodOf))
            {
                if (cursor.Before(period.First()) is not { } state)
                {
                    unpredicted += period.Count();
                    continue;
                }
                int step = Rhythm.PeriodOf(state.Last.Position) == period.Key ? 0 : 1;
                rows.Add(cursor, state, [.. period.Select(position => (position, step))]);
            }
        }
        if (rows.IsEmpty)
        {
            throw new IntervalFdaException("No row of the data has a period before it to be predicted from. " +
                "Give at least two periods, or rows that follow on from the model's state.");
        }
        if (unpredicted > 0)
        {
            warnings.Add($"{DiagnosticCode.RowsLeftOut.Tag()}Left out {Phrases.Count(unpredicted, "row")} in a " +
                "series' first period, which has none before it.");
        }
        return rows.ToForecast(warnings);
    }

    private (long Position, int Step)[] Ahead(long from) =>
        [.. Rhythm.Ahead(from, request.Horizon).Where(target => calendar.Exists(calendar.At(target.Position)))];

    /// <summary>Why the predictors do not reach these times, or null. A few gaps among them are filled.</summary>
    private string? Unforeseen(SeriesRows rows, (long Position, int Step)[] targets)
    {
        var (first, last) = (targets[0].Position, targets[^1].Position);
        foreach (var (input, track) in model.Fit.Coding.KnownAhead.Zip(rows.Inputs).Where(x => !x.First.IsFixed))
        {
            long[] missing = [.. targets.Select(x => x.Position).Where(position => track.At(position).IsMissing)];
            if (track.LastValue < last || 2 * missing.Length > targets.Length)
            {
                return $"The forecast of {model.Title(rows.Key)} needs '{input.Name}' from {Rhythm.Time(first)} to " +
                    $"{Rhythm.Time(last)}, but there is none at {Rhythm.Time(missing[0])}. Add rows for those times " +
                    $"with the response left empty. If it is not known ahead, fit with {Opt.Past.Of(input.Name)}.";
            }
        }
        return null;
    }
}
