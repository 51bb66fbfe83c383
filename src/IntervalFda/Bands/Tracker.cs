using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// Follows a series through some periods at one level. A period's width is a quantile times the series' volatility,
/// and only then are its errors seen: they move the volatility, and their share of misses moves the quantile. The
/// volatility gives the narrower bands, and the tracking gives the coverage.
/// </summary>
/// <param name="sizes">A row a period: both limits' errors over their usual size, with NaN at gaps.</param>
/// <param name="ranges">Those of the periods.</param>
/// <param name="level">The share to cover.</param>
/// <param name="quantile">That of the training errors, in units of their volatility.</param>
internal sealed class Tracker(double[,] sizes, PeriodRanges ranges, double level, double quantile)
{
    private const double Rate = 0.2;

    /// <summary>The half-width of a period's band, in units of the usual size of errors.</summary>
    public double Width(SeriesState state, int period) =>
        quantile * Math.Exp(state.LogCorrection) * Volatility(state, period);

    public double Volatility(SeriesState state, int period)
    {
        double range = double.IsNaN(ranges.Previous[period]) ? state.LastRange : ranges.Previous[period];
        return new Volatility { Recent = state.Recent }.Scale(range);
    }

    /// <summary>The state after a period; null if nothing of it was observed.</summary>
    public SeriesState? Observe(SeriesState state, int period)
    {
        double width = Width(state, period), sum = 0, missed = 0, count = 0;
        foreach (double size in sizes.Row(period))
        {
            if (double.IsFinite(size))
            {
                (sum, missed, count) = (sum + size, missed + (size > width ? 1 : 0), count + 1);
            }
        }
        var volatility = new Volatility { Recent = state.Recent };
        volatility.Observe(sum / count);
        return count == 0 ? null
            : new(volatility.Recent, state.LogCorrection + Rate * (missed / count - (1 - level)), ranges.Own[period]);
    }

    /// <summary>The state before each of these periods, and after the last.</summary>
    public SeriesState[] Follow(int[] periods)
    {
        List<SeriesState> states = [SeriesState.Initial];
        Array.ForEach(periods, period => states.Add(Observe(states[^1], period) ?? states[^1]));
        return [.. states];
    }
}

/// <summary>Each period's mean half-range, relative to that of the training data; NaN where it is unknown.</summary>
/// <param name="Previous">That of the response's latest past among its predictors.</param>
/// <param name="Own">That of its own response.</param>
internal sealed record PeriodRanges(double[] Previous, double[] Own)
{
    public static PeriodRanges Of(double[] previous, Limits<double[,]> observed, double usual)
    {
        double[,] halfRanges = observed.Part(IntervalPart.HalfRange);
        return new(
            Array.ConvertAll(previous, range => range / usual),
            Array.ConvertAll(Arrays.Indices(previous.Length), i => Gaps.MeanOfLast(halfRanges.Row(i)) / usual));
    }
}

/// <summary>All that a series' next band at one level depends on.</summary>
/// <param name="Recent">The running mean of its errors' sizes.</param>
/// <param name="LogCorrection">The logarithm of what its misses have multiplied the quantile by.</param>
/// <param name="LastRange">It stands in where no predictor is the response's past. NaN if unknown.</param>
internal readonly record struct SeriesState(double Recent, double LogCorrection, double LastRange)
{
    /// <summary>The share of a state that is left after a period in which nothing was observed.</summary>
    private const double Memory = 0.8;

    public static SeriesState Initial => new(1, 0, double.NaN);

    public static SeriesState Mean(SeriesState[] states) => new(
        states.Average(state => state.Recent), states.Average(state => state.LogCorrection),
        Gaps.MeanOfLast(Array.ConvertAll(states, state => state.LastRange)));

    /// <summary>From one state for each of <see cref="Scores.Levels"/>.</summary>
    public static SeriesState At(double level, SeriesState[] states)
    {
        double Between(Converter<SeriesState, double> part) =>
            Gaps.Interpolate(Scores.Levels, Array.ConvertAll(states, part), level);
        return new(Between(state => state.Recent), Between(state => state.LogCorrection), states[0].LastRange);
    }

    public static SeriesState Read(FieldReader file) => new(file.Number(), file.Number(), file.Number());

    public void Write(FieldWriter file) => Array.ForEach([Recent, LogCorrection, LastRange], file.Number);

    /// <summary>Unobserved periods take a state back toward what is usual for its series.</summary>
    public SeriesState Faded(SeriesState usual, int periods)
    {
        double lost = 1 - Math.Pow(Memory, periods);
        return periods <= 0 ? this : new(
            double.Lerp(Recent, usual.Recent, lost), double.Lerp(LogCorrection, usual.LogCorrection, lost),
            double.Lerp(LastRange, usual.LastRange, lost));
    }
}
