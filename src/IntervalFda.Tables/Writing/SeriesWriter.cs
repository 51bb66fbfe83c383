using IntervalFda.Tables.Text;
using IntervalFda.TimeSeries;

namespace IntervalFda.Tables.Writing;

/// <summary>Writes a dynamic model's results under the column names of the table that it was given.</summary>
internal sealed class SeriesWriter
{
    private readonly SeriesCalendar calendar;
    private readonly SeriesData? data;
    private readonly SeriesTable names;

    /// <param name="model">The model.</param>
    /// <param name="data">The rows that it was given, if any. Their names win over the training table's.</param>
    public SeriesWriter(DynamicModel model, SeriesData? data)
    {
        (calendar, this.data) = (model.Calendar, data);
        string[] keys = [.. model.State.Series.Keys.Union(data?.Response.ByKey.Keys.AsEnumerable() ?? [])];
        var (trained, given) = (model.Table, data?.Table ?? model.Table);
        names = given.With(trained.With(given, keys), keys) with
        {
            Limits = given.Limits.Length >= trained.Limits.Length ? given.Limits : trained.Limits,
            Clock = data?.Table is { } table ? table.Clock : model.Calendar.Clock,
        };
    }

    /// <param name="tested">The series that an evaluation tested.</param>
    public SeriesWriter(SeriesData tested)
    {
        string[] keys = [.. tested.Response.ByKey.Keys];
        (calendar, data) = (tested.Calendar, tested);
        names = (tested.Table ?? SeriesTable.OfArrays(keys, tested.Response.Name)).With(null, keys);
    }

    /// <summary>A row for each series and time ahead, with its origin and step.</summary>
    public void Forecast(TableWriter table, SeriesForecast forecast)
    {
        table.Row([.. names.IdNames, names.TimeName, Unused("origin"), Unused("step"), .. ValueNames(forecast)]);
        foreach (var row in forecast.Rows)
        {
            Place(table, row);
            table.Cell(StampOf(row.Origin));
            table.Cell(row.Step);
            Values(table, row);
            table.EndRow();
        }
    }

    public void Prediction(TableWriter table, SeriesForecast prediction, bool withObserved)
    {
        var observedNames = names.Limits.Where(_ => withObserved).Select(limit => $"{limit}_observed");
        table.Row([.. names.IdNames, names.TimeName, .. ValueNames(prediction), .. observedNames]);
        foreach (var row in prediction.Rows)
        {
            Place(table, row);
            Values(table, row);
            if (withObserved)
            {
                var observed = data!.Response.At(row.Key, row.Time);
                Limits(observed.Lower, observed.Upper, table.Cell);
            }
            table.EndRow();
        }
    }

    /// <summary>The columns of a prediction and its origin, between the split and the observed limits.</summary>
    public void HeldOut(TableWriter table, Evaluation evaluation)
    {
        var kept = PredictionWriter.Kept(evaluation);
        if (kept.Any(held => held.Observed.Stamps is null || !held.Observed.Series!.All(names.Ids.ContainsKey)))
        {
            throw new IntervalFdaException("The evaluation tested other series. Give those that it tested.");
        }
        var banded = evaluation.Listed.MaxBy(method => method.Bands is not null)!.Predictions[0].Row(0);
        var gap = (double.NaN, double.NaN);
        RowBand[] none = [.. banded.Bands.Select(band => new RowBand(band.Level, gap, gap))];
        table.Cells([Unused("split"), Unused("method"), .. names.IdNames, names.TimeName, Unused("origin")]);
        table.Row([.. ValueNames(new([banded], [])), .. names.Limits.Select(limit => $"{limit}_observed")]);
        int[] splits = Arrays.Indices(kept.Count);
        foreach (var (split, method) in splits.SelectMany(_ => evaluation.Listed, ValueTuple.Create))
        {
            var held = method.Predictions[split];
            for (int i = 0; i < held.Observed.Count; i++)
            {
                var row = held.Row(i);
                table.Cells([split + 1, method.Name]);
                Place(table, row);
                table.Cell(StampOf(row.Origin));
                Values(table, row.Bands is [] ? row with { Bands = none } : row);
                Limits(held.Observed.Lower[i, 0], held.Observed.Upper[i, 0], table.Cell);
                table.EndRow();
            }
        }
    }

    /// <summary>What is usual for each series, and each predictor's effect.</summary>
    public void Usual(TableWriter table, DynamicModel model, CancellationToken cancellation)
    {
        string[] own = ["kind", "name", "at", "label"];
        table.Row([.. names.IdNames, .. own.Select(Unused), .. names.Limits]);
        foreach (string key in model.State.Series.Keys)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var curve in model.Usual(key))
            {
                foreach (var point in curve.Points)
                {
                    table.Cells([.. names.Ids[key], Phrases.Word(curve.Kind), curve.Name, point.At, point.Label]);
                    Limits(point.Lower, point.Upper, table.Cell);
                    table.EndRow();
                }
            }
        }
    }

    /// <summary>A name of our own gives way to the table's, as "origin" does among flights.</summary>
    private string Unused(string name) =>
        names.IdNames.Concat(names.Limits).Append(names.TimeName).Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Unused($"{name}_")
            : name;

    private IEnumerable<string> ValueNames(SeriesForecast forecast)
    {
        double[] levels = [.. forecast.Rows.Take(1).SelectMany(row => row.Bands, (_, band) => band.Level)];
        string[] edges = ["lo", "hi"];
        return names.Limits.Concat(
            from level in ForecastWriter.LevelSuffixes(levels)
            from limit in names.Limits
            from edge in edges
            select $"{limit}_{edge}{level}");
    }

    private void Place(TableWriter table, ForecastRow row)
    {
        table.Cells(names.Ids[row.Key]);
        table.Cell(StampOf(row.Time));
    }

    private void Values(TableWriter table, ForecastRow row)
    {
        Limits(row.Lower, row.Upper, table.Cell);
        foreach (var band in row.Bands)
        {
            Limits(band.Lower, band.Upper, edges => table.Cells([edges.Low, edges.High]));
        }
    }

    /// <summary>Plain numbers have one column.</summary>
    private void Limits<T>(T lower, T upper, Action<T> write)
    {
        write(lower);
        if (names.Limits.Length > 1)
        {
            write(upper);
        }
    }

    private Stamp StampOf(DateTime time) =>
        new Stamp(TimeKind.Date, PeriodCalendar.MomentOf(time), WithClock: !calendar.Grid.HasDates).In(names.Clock);
}
