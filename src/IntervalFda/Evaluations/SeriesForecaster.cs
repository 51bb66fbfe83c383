using IntervalFda.Curves;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>Any series model, fitted to the rows before a round and asked to forecast from each origin in it.</summary>
/// <param name="name">The method's name.</param>
/// <param name="data">The series that the round's curves were cut from.</param>
/// <param name="fit">Fits the model to some of their rows.</param>
internal sealed class SeriesForecaster(string name, SeriesData data, Func<SeriesData, TestRound, ISeriesModel> fit)
    : IForecaster
{
    public string Name => name;

    public Forecasted Forecast(TestRound round)
    {
        var (wanted, options) = (round.Observed, round.Options);
        var rows = Rows(round);
        double[,] Table(Func<ForecastRow, double> value) =>
            Arrays.Create(wanted.Count, wanted.Times.Length, (i, j) => rows[i, j] is { } row ? value(row) : double.NaN);
        BandEdges Edges(Func<RowBand, (double Low, double High)> limit) =>
            new(Table(row => limit(row.Bands[0]).Low), Table(row => limit(row.Bands[0]).High));

        var curves = new Limits<double[,]>(Table(row => row.Lower), Table(row => row.Upper));
        var kind = options.Bands ?? BandKind.Adaptive;
        return options.Level is null ? new(curves) : new(curves, new(Edges(x => x.Lower), Edges(x => x.Upper)), kind);
    }

    /// <summary>The forecast of each point of the scored curves. Only a gap may lack one.</summary>
    private ForecastRow?[,] Rows(TestRound round)
    {
        var (test, wanted, options) = (round.Whole.Test.Response, round.Observed, round.Options);
        var (periods, first) = (wanted.Cutting(), Array.ConvertAll(round.Horizon.Origins, row => test.Periods![row]));
        DateTime Start(int period) => periods.TimeOf(period, time: null)!.Value;
        var byOrigin = Arrays.Indices(wanted.Count).GroupBy(i => Start(first[i])).OrderBy(rows => rows.Key).ToArray();

        var model = fit(data.Before(Start(test.Periods!.Min())), round);
        // A holiday puts a curve further ahead than the horizon says.
        int reach = wanted.Periods!.Zip(first, (last, origin) => last - origin + 1).Max();
        var request = new ForecastRequest(reach, options.Level is { } level ? [level] : [],
            new() { Bands = options.Bands, Bounds = round.Bounds, AllowsHoles = true }, round.Job.Cancellation);
        var found = new ForecastRow?[wanted.Count, wanted.Times.Length];
        var forecasts = model.Forecast(data, Array.ConvertAll(byOrigin, curves => curves.Key), request);
        foreach (var (curves, forecast) in byOrigin.Zip(forecasts))
        {
            Array.ForEach([.. forecast.TaggedWarnings], round.Job.Warn);
            var byTime = forecast.Rows.ToDictionary(row => (row.Key, (DateTime?)row.Time));
            foreach (var (i, j) in curves.SelectMany(_ => Arrays.Indices(wanted.Times.Length), (i, j) => (i, j)))
            {
                var time = periods.TimeOf(wanted.Periods![i], wanted.IsScalar ? null : wanted.Times[j]);
                found[i, j] = byTime.GetValueOrDefault((wanted.Series?[i] ?? "", time));
                if (found[i, j] is null && !double.IsNaN(wanted.Lower[i, j]))
                {
                    throw new IntervalFdaException($"The method {name} has no forecast for {wanted.Place(i, j)}.");
                }
            }
        }
        return found;
    }
}
