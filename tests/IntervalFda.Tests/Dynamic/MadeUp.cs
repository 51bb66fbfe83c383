using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests.Dynamic;

/// <summary>Series whose law is known, and the scores of forecasts of them.</summary>
internal static class MadeUp
{
    /// <summary>A Monday.</summary>
    public static readonly DateTime Start = new(2021, 1, 4);

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static DateTime[] Hours(int count, int step = 1) =>
        [.. Enumerable.Range(0, count).Select(n => Start.AddHours(n * step))];

    public static DateTime[] Days(int count) => Hours(count, step: 24);

    /// <summary>With innovations of variance 1.</summary>
    public static double[] Autoregression(int count, double slope, int seed)
    {
        double[] values = [.. Normal.Samples(new Random(seed), 0, 1).Take(count)];
        for (int n = 1; n < count; n++)
        {
            values[n] += slope * values[n - 1];
        }
        return values;
    }

    public static double Wave(DateTime time) => Math.Sin(2 * Math.PI * time.Hour / 24);

    public static IEnumerable<SeriesRow> Rows(DateTime[] times, Func<int, double> centre, double halfRange = 1,
        string key = "") =>
        times.Select((time, n) =>
            centre(n) is var y ? new SeriesRow(key, time, y - halfRange, y + halfRange) : default);

    public static IntervalSeries Variable(this IEnumerable<SeriesRow> rows, string name = "y")
    {
        SeriesRow[] all = [.. rows];
        return new(name, [.. all.Select(x => x.Time)], [.. all.Select(x => x.Lower)], [.. all.Select(x => x.Upper)],
            [.. all.Select(x => x.Key)]);
    }

    public static IntervalSeries Numbers(string name, DateTime[] times, double[] values) =>
        new(name, times, values, values);

    public static SeriesData Data(this IEnumerable<SeriesRow> rows) => new(rows.Variable());

    /// <summary>The response's rows in a stretch of time. The predictors stay whole.</summary>
    public static SeriesData Between(this SeriesData data, DateTime from, DateTime until) =>
        data with { Response = data.Response.Rows.Where(row => row.Time >= from && row.Time < until).Variable() };

    public static DynamicModel Fit(this SeriesData data, DateTime? until = null, DynamicOptions? options = null) =>
        Forecasting.Fit(data.Between(DateTime.MinValue, until ?? DateTime.MaxValue), options, null, Cancellation);

    public static SeriesForecast Ahead(this DynamicModel model, SeriesData? data = null, int horizon = 1) =>
        model.Forecast(data, horizon, [0.95], null, Cancellation);

    public static DynamicModel After(this DynamicModel model, SeriesData rows) =>
        model.Update(rows, false, Cancellation);

    /// <summary>The predictions of the rows after the training data, each with what came.</summary>
    public static (ForecastRow Made, SeriesRow Truth)[] Tested(this DynamicModel model, SeriesData data) =>
    [
        .. model.Predict(data, [0.95, 0.5], null, Cancellation).Rows.Where(row => row.Time > model.Training.To)
            .Join(data.Response.Rows, row => (row.Key, row.Time), row => (row.Key, row.Time), (made, truth) =>
                (made, truth)),
    ];

    public static double MeanSquare(this IEnumerable<(ForecastRow Made, SeriesRow Truth)> rows) =>
        rows.Average(x => Math.Pow(x.Made.Lower - x.Truth.Lower, 2) + Math.Pow(x.Made.Upper - x.Truth.Upper, 2)) / 2;

    public static double Coverage(this IEnumerable<(ForecastRow Made, SeriesRow Truth)> rows, int band = 0) =>
        rows.Average(x =>
            Holds(x.Made.Bands[band].Lower, x.Truth.Lower) + Holds(x.Made.Bands[band].Upper, x.Truth.Upper)) / 2;

    public static double Centre(this ForecastRow row) => (row.Lower + row.Upper) / 2;

    public static DynamicModel Reloaded(this DynamicModel model)
    {
        using var file = new MemoryStream();
        model.Save(file);
        file.Position = 0;
        return DynamicModel.Load(file);
    }

    public static double[] Values(this SeriesForecast forecast) =>
        [.. forecast.Rows.OrderBy(row => row.Key).SelectMany(row =>
            new[] { row.Time.Ticks, row.Lower, row.Upper, row.Bands[0].Lower.Low, row.Bands[0].Upper.High })];

    private static double Holds((double Low, double High) band, double value) =>
        value >= band.Low && value <= band.High ? 1 : 0;
}
