using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>Conformal half-widths that hold both limits of a whole curve at once.</summary>
internal static class WholeCurves
{
    /// <summary>The limits share one multiple unless that widens a band by more than this.</summary>
    private const double MostWidening = 2;

    public static Limits<double[]> HalfWidths(Limits<double[,]> residuals, double level, Action<string> warn)
    {
        var squares = residuals.Select(SumsOfSquares);
        var multiples = Multiples(residuals.Zip(squares, Scores), level, warn);
        // Sums, not means: this band then holds the full conformal one, whose scale includes the new curve.
        return squares.Zip(multiples, (sums, multiple) => Array.ConvertAll(sums, sum => multiple * Math.Sqrt(sum)));
    }

    /// <summary>
    /// A limit that is mostly 0 has wild scores, which would widen the other limit's band too. Then each limit gets its
    /// own multiple, and half of the misses that the level allows.
    /// </summary>
    private static Limits<double> Multiples(Limits<double[]> scores, double level, Action<string> warn)
    {
        double shared = Quantiles.Conformal([.. scores.Lower.Zip(scores.Upper, Math.Max)], level);
        double levelOfEach = (1 + level) / 2;
        var own = scores.Select(limit => Quantiles.Conformal(limit, levelOfEach));
        bool IsWidened(double multiple) => multiple > 0 && shared > MostWidening * multiple;
        if (!IsWidened(own.Lower) && !IsWidened(own.Upper))
        {
            return new(shared, shared);
        }
        if (scores.Lower.Length >= Quantiles.SamplesNeeded(levelOfEach))
        {
            return own;
        }
        warn($"A few wild errors of the {(IsWidened(own.Lower) ? "upper" : "lower")} limit make the other limit's " +
            $"simultaneous band needlessly wide. With {Quantiles.SamplesNeeded(levelOfEach)} training curves, or at " +
            "a lower level (--level), each limit would be calibrated by itself.");
        return new(shared, shared);
    }

    private static double[] SumsOfSquares(double[,] residuals) => Array.ConvertAll(
        Arrays.Indices(residuals.GetLength(1)), j => Gaps.Observed(residuals, j).Sum(error => error * error));

    /// <summary>Each curve's largest residual, relative to those of the other curves at the same time.</summary>
    private static double[] Scores(double[,] residuals, double[] squares)
    {
        var worst = new double[residuals.GetLength(0)];
        for (int i = 0; i < worst.Length; i++)
        {
            for (int j = 0; j < squares.Length; j++)
            {
                // A new curve has no say in the scale that it is measured on, so neither may this one.
                double own = residuals[i, j] * residuals[i, j];
                double others = Math.Max(squares[j] - own, 1e-12 * squares[j]);
                worst[i] = Math.Max(worst[i], own == 0 ? 0 : Math.Sqrt(own / others));
            }
        }
        return worst;
    }
}
