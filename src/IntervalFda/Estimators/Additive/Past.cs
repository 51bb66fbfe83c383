using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The response's own past, measured from what is usual. Each array has a row a curve, for each part.
/// </summary>
internal sealed class Past
{
    private readonly double[] grid;
    private readonly double[][,] latest, usualThen;

    public Past(Inputs inputs, AdditiveRegression usual)
    {
        var map = inputs.Map;
        grid = map.Response.Smoother.Grid;
        double[][,] Before(int m)
        {
            // The past may have been seen at a few times that the response was not.
            var (values, own) = (inputs.Values(m), map.Predictors[m].Smoother.Grid);
            int[] points = Array.ConvertAll(grid, time => Gaps.Nearest(own, time));
            var moved = values.Select(limit => Arrays.Create(inputs.Count, map.Points, (i, j) => limit[i, points[j]]));
            return Array.ConvertAll(Channel.Parts, part => moved.Part(part));
        }

        double[][][,] before = Array.ConvertAll(map.OwnPast, Before);
        Usual = usual.Predict(inputs);
        double[][][,] usualBefore = Array.ConvertAll(map.OwnPast, m => usual.Predict(inputs.Earlier(map.Lags[m])));
        Departures = [.. before.Zip(usualBefore, (seen, expected) => seen.Zip(expected, Arrays.Minus).ToArray())];
        (latest, usualThen) = (before[0], usualBefore[0]);
        Last = Array.ConvertAll(latest, Gaps.LastOf);
        Level = Array.ConvertAll(Departures[0], Gaps.LastOf);
    }

    /// <summary>For the period that is predicted.</summary>
    public double[][,] Usual { get; }

    /// <summary>Of each earlier curve, the latest first.</summary>
    public double[][][,] Departures { get; }

    /// <summary>The last observed value.</summary>
    public double[][,] Last { get; }

    /// <summary>The last observed departure.</summary>
    public double[][,] Level { get; }

    /// <summary>
    /// A difference, or 0 if it is only rounding, as with constant widths. Penalties go by each feature's own size, and
    /// would take that for a predictor.
    /// </summary>
    public double BeyondRounding(double difference, int curve)
    {
        double size = Math.Abs(Last[0][curve, 0]) + Math.Abs(Usual[0][curve, 0]) + Last[1][curve, 0];
        return Math.Abs(difference) > 1e-12 * size ? difference : 0;
    }

    /// <summary>The last values, held level.</summary>
    public double[][,] Held() => Array.ConvertAll(latest, Gaps.HeldLevel);

    /// <summary>The latest curves, with the departure interpolated in their gaps.</summary>
    public double[][,] Curves() => [.. latest.Zip(usualThen, (seen, usual) =>
    {
        var filled = (double[,])seen.Clone();
        Array.ForEach(Gaps.CurvesWithGaps(seen), i => Gaps.Fill(filled.Row(i), grid, usual.Row(i)));
        return filled;
    })];
}
