using IntervalFda.Tables.Cleaning;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Assembly;

/// <summary>Reads and cleans a table, and hands its values to the core.</summary>
internal static class TableReading
{
    /// <param name="source">The table; null for matrices.</param>
    /// <param name="job">The reading.</param>
    /// <param name="training">The training data, when these are test data.</param>
    public static TableData Curves(TableSource? source, ReadJob job, TableData? training = null)
    {
        var (raw, layout) = (TableForms.Read(source, job), job.Layout);
        Cleaner.Clean(raw, job);
        var ragged = new RaggedCurves(raw.Name, raw.Keys, raw.Response, [.. raw.Predictors]) { Group = raw.Group };
        (string, int)[] predictors = [.. layout.Predictors.Select(x => (x.Name, x.Lag))];
        var plan = new AssemblyPlan(layout.Response?.Name, predictors, job.Purpose, job.Log)
        {
            Training = job.Training?.Recipe,
            TrainingNames = layout.HasLags ? training?.Response?.Ids?.ToHashSet() : null,
            MinPoints = layout.MinPoints,
            Horizon = job.Horizon,
            TableSchema = Schema(raw, layout),
        };
        var curves = job.Purpose == ReadPurpose.Training
            ? Assembler.AssembleTraining(ragged, plan)
            : Assembler.Assemble(ragged, plan);
        var data = new TableData(curves, job.Log);
        return training is null ? data : Overlap.LeaveOut(data, training, raw.Name, job.Log);
    }

    /// <summary>A predictor with a lag is known only up to a forecast's origin, and any other is known ahead.</summary>
    public static SeriesData Series(TableSource source, ReadJob job)
    {
        var layout = job.Layout;
        InvalidOptionException.ThrowIf(layout.Time.Count == 0 || layout.Response is null,
            $"A series needs a column of dates ({Opt.Time}) and a variable to forecast ({Opt.Response}).");
        // Days are the one period that keeps every row, and only with a lag may each have a single one.
        bool needsLag = job.Purpose == ReadPurpose.Training && !layout.HasLags;
        var asked = needsLag ? [.. layout.Predictors, layout.Response! with { Lag = 1 }] : layout.Predictors;
        var byDay = layout with { Period = Period.Day, WeekStart = null, Predictors = asked };
        var raw = TableForms.Read(source, job with { Layout = byDay });
        Cleaner.Clean(raw, job);

        var variables = layout.Predictors.Zip(raw.Predictors).OrderBy(x => x.First.Lag).DistinctBy(x => x.Second)
            .Where(x => x.Second != raw.Response)
            .ToLookup(x => x.First.Lag > 0, x => SeriesOf(x.First.Name, x.Second, raw.Keys));
        var keys = raw.Keys;
        return new(SeriesOf(layout.Response!.Name, raw.Response, keys))
        {
            Predictors = [.. variables[false]],
            Past = [.. variables[true]],
            Calendar = keys.Dates!,
            Period = layout.Period,
            WeekStart = layout.WeekStart,
            Lags = [.. layout.Predictors.Select(x => x.Lag).Where(lag => lag > 0).Distinct().DefaultIfEmpty(1)],
            TaggedWarnings = job.Log.Warnings,
            Table = new(raw.Name, keys.IdNames, keys.TimeName, Ids(raw), Schema(raw, layout)),
        };
    }

    private static IntervalSeries SeriesOf(string name, Readings? readings, CurveKeys keys)
    {
        var rows =
            from series in (readings is null ? [] : keys.InOrder()).GroupBy(keys.IdOf)
            let key = keys.Series(series.First()) ?? ""
            from curve in series
            from point in readings!.Points.Of(curve).ToArray()
            let time = keys.Calendar!.TimeOf(keys.PeriodOf(curve), readings!.Points.Times[point])!.Value
            let lower = readings!.Lower[point]
            select new SeriesRow(key, time, lower, double.IsNaN(lower) ? lower : readings!.Upper[point]);
        return new(name, rows, readings?.Levels?.All.ConvertAll(parts => parts[0]));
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

    private static byte[] Schema(RawCurves raw, TableLayout layout)
    {
        TrainedVariable Describe(TableVariable asked, Readings readings)
        {
            var columns = raw.Found.IsFromMatrices ? asked with { Lower = null, Upper = null }
                : readings.IsPlain ? asked with { Lower = asked.Lower ?? asked.Name }
                : asked;
            columns = columns with { Form = readings.Form };
            return new(columns) { Labels = readings.Labels ?? [], Range = readings.Range };
        }

        var response = raw.Response is null ? null : Describe(layout.Response!, raw.Response);
        return SchemaFields.Write(
            new(layout, raw.Found, response, [.. layout.Predictors.Zip(raw.Predictors, Describe)]));
    }
}
