using IntervalFda.Assembling;
using IntervalFda.Forecasts;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;
using IntervalFda.TimeSeries;

namespace IntervalFda.Model;

/// <summary>A regression on curves as a series model: it predicts each period from those before it.</summary>
internal sealed class PeriodRecursion(ModelState model) : ISeriesModel
{
    public IEnumerable<SeriesForecast> Forecast(
        SeriesData data, IReadOnlyList<DateTime> origins, ForecastRequest request) =>
        origins.Select(origin => Forecast(data.KnownAt(origin), request));

    private SeriesForecast Forecast(SeriesData data, ForecastRequest request)
    {
        var log = new ReadLog(request.Cancellation);
        var history = SeriesCutter.History(data, model.Recipe, request.Horizon, log);
        var options = request.Options with { Observed = history.Response };
        var forecast = new CurveForecast(model, history.Predictors, history.Steps, options, request.Cancellation)
            .Make(request.Levels);
        var rows = Arrays.Indices(forecast.Indices.Count).SelectMany(i => Rows(history, forecast, i));
        return new([.. rows], [.. log.Warnings, .. forecast.TaggedWarnings]);
    }

    private static IEnumerable<ForecastRow> Rows(AssembledCurves history, Forecast forecast, int i)
    {
        var (keys, future, curves) = (history.Keys, history.Future!, forecast.Curves);
        int curve = history.Curves[forecast.Indices[i]];
        var (lastCurve, lastTime) = future.Origin(curve);
        var origin = keys.Calendar!.TimeOf(keys.PeriodOf(lastCurve), lastTime)!.Value;
        for (int j = 0; j < curves.Times.Length; j++)
        {
            var time = keys.Calendar.TimeOf(keys.PeriodOf(curve), curves.IsScalar ? null : curves.Times[j]);
            if (time is not null && !double.IsNaN(curves.Lower[i, j]))
            {
                (double, double) At(IntervalCurves edges) => (edges.Lower[i, j], edges.Upper[i, j]);
                RowBand[] bands = [.. forecast.Bands.Select(x => new RowBand(x.Level, At(x.Lower), At(x.Upper)))];
                var (lower, upper) = At(curves);
                yield return new(
                    keys.Series(curve) ?? "", time.Value, origin, future.Step(curve)!.Value, lower, upper, bands);
            }
        }
    }
}
