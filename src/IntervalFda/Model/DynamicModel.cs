using IntervalFda.Dynamic.Running;
using IntervalFda.Files;
using IntervalFda.Forecasts;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;
using IntervalFda.TimeSeries;

namespace IntervalFda;

/// <summary>
/// A model of dated series: what is usual, and how departures from it go on. It holds each series' running state and no
/// history. It is immutable, and may be used from any number of threads.
/// </summary>
public sealed class DynamicModel
{
    internal DynamicModel(DynamicState state) => State = state;

    /// <summary>The response's name.</summary>
    public string Response => State.Fit.Coding.Response;

    /// <summary>The names of the variables that are known ahead.</summary>
    public IReadOnlyList<string> Predictors => Array.ConvertAll(State.Fit.Coding.KnownAhead, x => x.Name);

    /// <summary>The names of those that are known only as far as the response is.</summary>
    public IReadOnlyList<string> Past => Array.ConvertAll(State.Fit.Coding.KnownSoFar, x => x.Name);

    /// <summary>When the series have their values.</summary>
    public SeriesCalendar Calendar => State.Calendar;

    /// <summary>What a horizon counts.</summary>
    public Period Period => State.Fit.Rhythm.Periods.Period;

    /// <summary>Whether the response is modelled in logs.</summary>
    public bool IsLog => State.Fit.Coding.Scale.IsLog;

    /// <summary>What forecasts and bands are kept within, if anything.</summary>
    public (double Low, double High)? Bounds => State.Bounds;

    /// <summary>What it was fitted to.</summary>
    public DynamicTraining Training => State.Training;

    /// <summary>The series whose states it holds.</summary>
    public IReadOnlyList<SeriesProgress> Series => field ??=
        [.. State.Series.Select(x => new SeriesProgress(x.Key, Calendar.At(x.Value.Last.Position), x.Value.Count))];

    /// <summary>What the user should know about the fit, or about the update that gave this model.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings => State.UpdateWarnings ?? State.Warnings;

    internal DynamicState State { get; }

    /// <summary>The names under which results are written: the training table's, or else the usual ones.</summary>
    internal SeriesTable Table => State.Table ?? SeriesTable.OfArrays([.. State.Series.Keys], Response);

    /// <summary>Reads a model file.</summary>
    /// <exception cref="IntervalFdaException">The file is unreadable, damaged, newer or no dynamic model.</exception>
    public static DynamicModel Load(string path) => new(ModelFile.Load<DynamicState>(path));

    /// <summary>Reads a model from the rest of a stream.</summary>
    /// <exception cref="IntervalFdaException">The bytes are damaged, newer or no dynamic model.</exception>
    public static DynamicModel Load(Stream stream) => new(ModelFile.Read<DynamicState>(stream, "The stream"));

    /// <summary>Forecasts each series from its last value.</summary>
    /// <param name="data">
    /// The rows since the model's state, and the predictors ahead. Earlier rows do no harm. The series that they name
    /// are forecast, and with no data all of them.
    /// </param>
    /// <param name="horizon">How many whole periods, after the rest of one that has begun.</param>
    /// <param name="levels">Those of the bands; by default there are none.</param>
    /// <param name="options">The bounds, and whether values may be of any size.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">The data leave a hole after the state, or lack a predictor.</exception>
    public SeriesForecast Forecast(
        SeriesData? data = null, int horizon = 1, IReadOnlyList<double>? levels = null, PredictOptions? options = null,
        CancellationToken cancellation = default) =>
        new Forecaster(State, data, Request(horizon, levels, options, cancellation)).FromEnds();

    /// <summary>Predicts each period of some data, old or new, from the end of the one before.</summary>
    /// <param name="data">The rows to predict. A first period is left out unless it follows the model's state.</param>
    /// <param name="levels">Those of the bands; by default there are none.</param>
    /// <param name="options">The bounds, and whether values may be of any size.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">The data leave a hole after the state, or lack a predictor.</exception>
    public SeriesForecast Predict(
        SeriesData data, IReadOnlyList<double>? levels = null, PredictOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new Forecaster(State, data, Request(horizon: 1, levels, options, cancellation)).EachPeriod();
    }

    /// <summary>The same fit with its state moved past some rows, in time proportional to their number.</summary>
    /// <param name="rows">Those since the model's state. Earlier ones do no harm.</param>
    /// <param name="anyScale">See <see cref="PredictOptions.AnyScale"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">The rows leave a hole after the state, or lack a predictor.</exception>
    public DynamicModel Update(SeriesData rows, bool anyScale = false, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return new(Updating.Of(State, rows, anyScale, cancellation));
    }

    /// <summary>
    /// What is usual for a series through the day, the week and the year, and each predictor's effect.
    /// </summary>
    /// <param name="key">The series; by default the first.</param>
    /// <exception cref="InvalidOptionException">The model has no such series.</exception>
    public IReadOnlyList<UsualCurve> Usual(string? key = null)
    {
        key ??= State.Series.GetAt(0).Key;
        var series = State.Series.GetValueOrDefault(key) ?? throw new InvalidOptionException(
            $"The model has no series {Phrases.Quote(key)}. Name one of {Phrases.List(State.Series.Keys)}.");
        var (low, high) = Bounds ?? (double.NegativeInfinity, double.PositiveInfinity);
        UsualPoint Delivered(UsualPoint point) => series.IsConstant
            ? point with { Lower = series.Last.Limits.First, Upper = series.Last.Limits.Second }
            : point with { Lower = Math.Clamp(point.Lower, low, high), Upper = Math.Clamp(point.Upper, low, high) };
        var curves = new UsualCurves(series.Run).All();
        return [.. curves.Select(curve => curve with { Points = [.. curve.Points.Select(Delivered)] })];
    }

    /// <inheritdoc cref="IntervalModel.Save(string, CancellationToken)"/>
    public void Save(string path, CancellationToken cancellation = default) =>
        Save(Destination.Checked(path), cancellation);

    /// <summary>Writes the model to a stream, and leaves it open.</summary>
    public void Save(Stream stream) => ModelFile.Write(State, stream, default);

    internal void Save(Destination destination, CancellationToken cancellation) =>
        destination.Write(stream => ModelFile.Write(State, stream, cancellation), cancellation);

    private static ForecastRequest Request(
        int horizon, IReadOnlyList<double>? levels, PredictOptions? options, CancellationToken cancellation)
    {
        Checks.Horizon(horizon);
        Array.ForEach([.. levels ?? []], Checks.Level);
        Checks.Bounds(options?.Bounds);
        return new(horizon, levels ?? [], options ?? new(), cancellation);
    }
}
