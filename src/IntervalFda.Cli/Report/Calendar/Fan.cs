using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>One series' forecast.</summary>
/// <param name="Series">Its name, which may be empty.</param>
/// <param name="History">What was observed: any amount, of which the end is drawn.</param>
/// <param name="Ahead">The predicted limits.</param>
/// <param name="Bands">Any number, in any order.</param>
internal sealed record Fan(string Series, DatedLimits History, DatedLimits Ahead, IReadOnlyList<FanBand> Bands)
{
    /// <summary>For each series whose last period was predicted and not observed.</summary>
    public static Fan[] Of(ScoredCurves scored, TableData data)
    {
        if (Timeline.Of(data) is not { } timeline || data.Predictors.All(predictor => predictor.Lag is null))
        {
            return [];
        }
        Fan OfSeries(int series)
        {
            int[] rows = timeline.Series[series], last = rows[^1..];
            FanBand[] bands = scored.Bands is { } edges
                ? [new(scored.Level, timeline.Limits(edges.Lower, last), timeline.Limits(edges.Upper, last))]
                : [];
            var history = HistoryOf(data, timeline, scored.Predicted.Name, rows);
            return new(timeline.Name(series), history, timeline.Limits(scored.Predicted, last), bands);
        }

        var open = Arrays.Indices(timeline.Series.Length).Where(n => !scored.IsObserved(timeline.Series[n][^1]));
        return [.. open.Select(OfSeries)];
    }

    /// <summary>For each series that was forecast.</summary>
    public static Fan[] Of(Forecast forecast, TableData data)
    {
        if (Timeline.Of(data) is not { } timeline)
        {
            return [];
        }
        Fan OfSeries(IGrouping<int, (int Index, int Item)> series)
        {
            DatedLimits Ahead(IntervalCurves curves) => timeline.Limits(curves, series);
            var history = HistoryOf(data, timeline, forecast.Curves.Name, timeline.Series[series.Key]);
            var bands = forecast.Bands.Select(band => new FanBand(band.Level, Ahead(band.Lower), Ahead(band.Upper)));
            return new(timeline.Name(series.Key), history, Ahead(forecast.Curves), [.. bands]);
        }

        return [.. forecast.Indices.Index().GroupBy(row => timeline.SeriesOf[row.Item]).Select(OfSeries)];
    }

    /// <summary>From the rows of one series.</summary>
    public static Fan Of(IReadOnlyList<ForecastRow> rows, IEnumerable<SeriesRow> observed)
    {
        DatedLimits Along(Func<ForecastRow, (double Low, double High)> limits) =>
            DatedLimits.Of(rows.Select(row => (Timeline.Day(row.Time), limits(row).Low, limits(row).High)));
        var bands = rows[0].Bands.Select((band, n) =>
            new FanBand(band.Level, Along(row => row.Bands[n].Lower), Along(row => row.Bands[n].Upper)));
        var ahead = Along(row => (row.Lower, row.Upper));
        return new(Label.Short(rows[0].Key, 60), DatedLimits.Of(observed), ahead, [.. bands]);
    }

    /// <summary>The observed response in some rows, and in the periods before them that served as predictors.</summary>
    public static DatedLimits HistoryOf(TableData data, Timeline timeline, string response, int[] rows)
    {
        var past = data.Predictors.Where(x => x.Lag?.Of == response).Select(x => timeline.Lagged(x, rows[0]));
        DatedLimits[] parts = data.Response is { } observed ? [timeline.Limits(observed, rows), .. past] : [.. past];
        return DatedLimits.Of(parts.SelectMany(part => part.Points()).DistinctBy(point => point.Day));
    }
}

/// <summary>The bands of one level.</summary>
/// <param name="Level">Such as 0.95.</param>
/// <param name="Lower">The edges of the band around the lower limit, at the forecast's moments.</param>
/// <param name="Upper">Those around the upper limit.</param>
internal sealed record FanBand(double Level, DatedLimits Lower, DatedLimits Upper);
