using IntervalFda.Tables.Cleaning;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;
using IntervalFda.TimeSeries;

namespace IntervalFda.Tables.Assembly;

/// <summary>Reads and cleans a table of dated series. Every row is kept, the empty ones too.</summary>
internal static class SeriesReading
{
    public static SeriesData Training(TableSource source, TableLayout layout, CancellationToken cancellation)
    {
        InvalidOptionException.ThrowIf(layout.Response is null, $"Name the variable to forecast ({Opt.Response}).");
        InvalidOptionException.ThrowIf(layout.Predictors.Any(x => x.Lag == 0 && IsResponse(x, layout.Response!)),
            $"'{layout.Response!.Name}' cannot be known ahead of itself, and its past is always used.",
            $"Drop it as a predictor ({Opt.Predictor}).");
        var all = layout with { Predictors = [.. layout.Predictors, .. layout.Past.Select(x => x with { Lag = 1 })] };
        return Read(source, new(all.Resolved(), ReadPurpose.Training, null, new(cancellation)));
    }

    public static SeriesData New(
        TableSource source, TrainingSchema schema, TableLayout? changes, CancellationToken cancellation)
    {
        // Plain numbers under another name need no more than that name.
        if (changes?.Response is { Lower: null } renamed && schema.Response?.Asked is { Lower: not null, Upper: null })
        {
            changes = changes with { Response = renamed with { Lower = renamed.Name } };
        }
        var layout = schema.LayoutWith(changes);
        InvalidOptionException.ThrowIf(schema.IsFromTable && layout.Id.Count != schema.Id.Count,
            $"The model names each series by {Phrases.Count(schema.Id.Count, "column")}. Give as many ({Opt.Id}).");
        var data = Read(source, new(layout, ReadPurpose.Predicting, schema, new(cancellation)));
        if (schema.Found?.Calendar is { IsRegular: true } trained && HasLongerStep(data.Response, trained))
        {
            throw new IntervalFdaException($"The rows of {data.Table!.Name} are further apart than the model's " +
                $"step, {trained.Step}. Give a row for each step, with empty cells where nothing was measured.");
        }
        return data;
    }

    /// <summary>Daily rows would otherwise pass for the midnights of an hourly series.</summary>
    private static bool HasLongerStep(IntervalSeries series, SeriesCalendar calendar)
    {
        const int FewestSteps = 4;
        const double UnevenMonths = 1.15;
        long[] steps = [.. series.ByKey.Values
            .Select(rows => rows.Select(row => calendar.Position(row.Time)).OfType<long>().ToArray())
            .SelectMany(positions => positions.Zip(positions.Skip(1), (one, next) => next - one))];
        long least = steps.DefaultIfEmpty().Min();
        int alike = steps.Count(step => step <= UnevenMonths * least);
        return least > 1 && alike >= FewestSteps && 2 * alike > steps.Length;
    }

    private static bool IsResponse(TableVariable variable, TableVariable response) =>
        variable.Name == response.Name ||
        (variable.Lower is not null && variable with { Name = response.Name } == response);

    /// <summary>A predictor with a lag is known only up to a forecast's origin, and any other is known ahead.</summary>
    public static SeriesData Read(TableSource source, ReadJob job)
    {
        var layout = job.Layout;
        InvalidOptionException.ThrowIf(layout.Time.Count == 0, $"A series needs its column of dates ({Opt.Time}).");
        // Days are the one period that keeps every row.
        var byDay = layout with { Period = Period.Day, WeekStart = null };
        var raw = TableForms.Read(source, job with { Layout = byDay, IsSeries = true });
        Cleaner.Clean(raw, job);

        var (keys, response) = (raw.Keys, raw.Response!);
        var variables = layout.Predictors.Zip(raw.Predictors).OrderBy(x => x.First.Lag).DistinctBy(x => x.Second)
            .Where(x => x.Second != response && !x.Second.IsAbsent)
            .ToLookup(x => x.First.Lag > 0, x => SeriesOf(x.First.Name, x.Second, keys));
        return new(SeriesOf(layout.Response!.Name, response, keys))
        {
            Predictors = [.. variables[false]],
            Past = [.. variables[true]],
            Calendar = keys.Dates!,
            Period = layout.Period,
            WeekStart = layout.WeekStart,
            Lags = [.. layout.Predictors.Select(x => x.Lag).Where(lag => lag > 0).Distinct().DefaultIfEmpty(1)],
            TaggedWarnings = job.Log.Warnings,
            Table = new(raw.Name, keys.IdNames, keys.TimeName, Ids(raw), TableReading.Schema(raw, layout))
            {
                Limits = Limits(layout.Response.Name, response),
                Unit = response.Unit,
                Clock = keys.ConvertedTo,
            },
        };
    }

    /// <summary>Limits that were not in columns of their own get the usual names.</summary>
    private static string[] Limits(string name, Readings response) => response switch
    {
        { IsAbsent: true } => [],
        { IsPlain: true } => [response.Columns[0] is not "" and var title ? title : name],
        { Form: VariableForm.Auto, Columns: [not "", not ""] } => response.Columns,
        _ => SeriesTable.UsualLimits(name),
    };

    private static IntervalSeries SeriesOf(string name, Readings readings, CurveKeys keys)
    {
        var rows =
            from series in keys.InOrder().GroupBy(keys.IdOf)
            let key = keys.Series(series.First()) ?? ""
            from curve in series
            from point in readings.Points.Of(curve).ToArray()
            let time = keys.Calendar!.TimeOf(keys.PeriodOf(curve), readings.Points.Times[point])!.Value
            select readings.IsAbsent || double.IsNaN(readings.Lower[point] + readings.Upper[point])
                ? new SeriesRow(key, time, double.NaN, double.NaN)
                : new SeriesRow(key, time, readings.Lower[point], readings.Upper[point]);
        return new(name, rows, readings.Levels?.All.ConvertAll(parts => parts[0]));
    }

    private static Dictionary<string, string[]> Ids(RawCurves raw)
    {
        Dictionary<string, string[]> ids = [];
        foreach (int curve in Arrays.Indices(raw.Keys.Count).DistinctBy(raw.Keys.IdOf))
        {
            string key = raw.Keys.Series(curve) ?? "";
            if (!ids.TryAdd(key, raw.Keys.Id(curve)))
            {
                throw new IntervalFdaException(
                    $"{raw.Name}: the ids of two series both read {Phrases.Quote(key)}. Rename one ({Opt.Id}).");
            }
        }
        return ids;
    }
}
