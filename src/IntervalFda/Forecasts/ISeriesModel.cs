namespace IntervalFda.Forecasts;

/// <summary>A fitted model that forecasts series from their past. It is immutable.</summary>
internal interface ISeriesModel
{
    /// <summary>
    /// A forecast of all series from each origin. It uses <see cref="SeriesData.KnownAt"/> that origin and the model's
    /// own state, and covers the rest of a period that has begun and then the horizon's whole periods.
    /// </summary>
    /// <param name="data">The rows that the model's state does not hold, and the predictors ahead.</param>
    /// <param name="origins">Ascending. <see cref="DateTime.MaxValue"/> stands for each series' end.</param>
    /// <param name="request">What to forecast.</param>
    IEnumerable<SeriesForecast> Forecast(SeriesData data, IReadOnlyList<DateTime> origins, ForecastRequest request);
}

/// <summary>What to forecast.</summary>
/// <param name="Horizon">How many whole periods.</param>
/// <param name="Levels">Those of the bands, if any.</param>
/// <param name="Options">The kind of band and the bounds.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record ForecastRequest(
    int Horizon, IReadOnlyList<double> Levels, PredictOptions Options, CancellationToken Cancellation);
