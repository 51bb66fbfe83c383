using IntervalFda.Dynamic.Data;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Running;

/// <summary>
/// Gathers forecasts as they are delivered: on the original scale, within bounds, and with their bands.
/// </summary>
internal sealed class ForecastRows(DynamicState model, ForecastRequest request)
{
    private readonly List<ForecastRow> rows = [];
    private readonly Pair[] multiples = [.. request.Levels.Select(model.Fit.Bands.Multiple)];

    private readonly (double Low, double High) bounds =
        request.Options.Bounds ?? model.Bounds ?? (double.NegativeInfinity, double.PositiveInfinity);

    private int withoutPredictor;
    private string? firstWithout;

    public bool IsEmpty => rows is [];

    public void Add(SeriesCursor cursor, SeriesState state, (long Position, int Step)[] targets)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        Capacity.Require((12.0 + 5 * multiples.Length) * (rows.Count + targets.Length), "The forecast",
            $"Forecast fewer series at once, or fewer periods ({Opt.Horizon}).");
        var origin = model.Calendar.At(state.Last.Position);
        bool isConstant = state.IsConstant;
        foreach (var (position, step) in targets)
        {
            NoteMissingPredictor(cursor.Rows, position);
            var (limits, size) = isConstant ? default : cursor.Outlook.At(position);
            Pair Delivered(Pair values) => (isConstant ? state.Last.Limits : model.Fit.Coding.Scale.Invert(values))
                .Select(value => Math.Clamp(value, bounds.Low, bounds.High));
            RowBand Band(double level, Pair multiple)
            {
                Pair below = Delivered(limits - size * multiple), above = Delivered(limits + size * multiple);
                return new(level, (below.First, above.First), (below.Second, above.Second));
            }

            var (lower, upper) = Delivered(limits);
            RowBand[] bands = [.. request.Levels.Zip(multiples, Band)];
            rows.Add(new(cursor.Rows.Key, model.Calendar.At(position), origin, step, lower, upper, bands));
        }
    }

    public SeriesForecast ToForecast(IReadOnlyList<string> warnings) => new(rows, firstWithout is null
        ? warnings
        : [.. warnings, $"A predictor is missing for {Phrases.Count(withoutPredictor, "forecast")}, such as " +
            $"{firstWithout}. Its recent mean stands in for it."]);

    private void NoteMissingPredictor(SeriesRows own, long position)
    {
        var inputs = model.Fit.Coding.KnownAhead;
        for (int i = 0; i < inputs.Length; i++)
        {
            if (!inputs[i].IsFixed && own.Inputs[i].At(position).IsMissing)
            {
                withoutPredictor++;
                firstWithout ??= model.Fit.Rhythm.Place(inputs[i].Name, own.Key, position);
                return;
            }
        }
    }
}
