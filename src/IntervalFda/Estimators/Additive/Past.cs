using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The response's own past, measured from what is usual. Each array has a row a curve, for each part.
/// </summary>
internal sealed class Past
{
    public Past(Inputs inputs, AdditiveRegression usual)
    {
        var map = inputs.Map;
        double[][,] Before(int m)
        {
            // The past may have been seen at a few times that the response was not.
            var (values, grid) = (inputs.Values(m), map.Predictors[m].Smoother.Grid);
            int[] points = Array.ConvertAll(map.Response.Smoother.Grid, time => Gaps.Nearest(grid, time));
            var moved = values.Select(limit => Arrays.Create(inputs.Count, map.Points, (i, j) => limit[i, points[j]]));
            return Array.ConvertAll(Channel.Parts, part => moved.Part(part));
        }

        double[][][,] before = Array.ConvertAll(map.OwnPast, Before);
        Usual = usual.Predict(inputs);
        Departures = [.. map.OwnPast.Select((m, n) =>
            before[n].Zip(usual.Predict(inputs.Earlier(map.Lags[m])), Arrays.Minus).ToArray())];
        Last = Array.ConvertAll(before[0], LastOf);
        Level = Array.ConvertAll(Departures[0], LastOf);
    }

    /// <summary>For the period that is predicted.</summary>
    public double[][,] Usual { get; }

    /// <summary>Of each earlier curve, the latest first.</summary>
    public double[][][,] Departures { get; }

    /// <summary>The last observed value.</summary>
    public double[][,] Last { get; }

    /// <summary>The last observed departure.</summary>
    public double[][,] Level { get; }

    /// <summary>One column: each curve's last observed value.</summary>
    public static double[,] LastOf(double[,] curves) =>
        Arrays.Create(curves.GetLength(0), 1, (i, _) => Gaps.MeanOfLast(curves.Row(i), 1));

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
    public double[][,] Held(int points) =>
        Array.ConvertAll(Last, last => Arrays.Create(last.GetLength(0), points, (i, _) => last[i, 0]));
}
