using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>Conformal half-widths that hold both limits of a whole curve at once.</summary>
/// <param name="Norms">
/// The root of the sum of squared errors at each time. With a sum, not a mean, the band holds the full conformal one,
/// whose scale includes the new curve.
/// </param>
/// <param name="OfLimits">Each curve's largest relative error in one limit.</param>
/// <param name="OfBoth">The larger of the two.</param>
internal sealed record WholeCurves(Limits<double[]> Norms, Limits<Scores> OfLimits, Scores OfBoth)
{
    /// <summary>The limits share one multiple unless that widens a band by more than this.</summary>
    private const double MostWidening = 2;

    public static WholeCurves Of(Limits<double[,]> residuals)
    {
        var squares = residuals.Select(SumsOfSquares);
        var worst = residuals.Zip(squares, Worst);
        var norms = squares.Select(sums => Array.ConvertAll(sums, Math.Sqrt));
        return new(norms, worst.Select(Scores.Of), Scores.Of(worst.Lower.Zip(worst.Upper, Math.Max)));
    }

    public static WholeCurves Read(FieldReader file, int points) =>
        new(Limits.Of(_ => file.Numbers(points)), Limits.Of(_ => Scores.Read(file)), Scores.Read(file));

    public void Write(FieldWriter file)
    {
        Norms.ForEach(norms => file.Numbers(norms));
        Array.ForEach([OfLimits.Lower, OfLimits.Upper, OfBoth], scores => scores.Write(file));
    }

    public Limits<double[]> HalfWidths(double level, Action<string> warn) =>
        Norms.Zip(Multiples(level, warn), (norms, multiple) => Array.ConvertAll(norms, norm => multiple * norm));

    /// <summary>
    /// A limit that is mostly 0 has wild scores, which would widen the other limit's band too. Then each limit gets its
    /// own multiple, and half of the misses that the level allows.
    /// </summary>
    private Limits<double> Multiples(double level, Action<string> warn)
    {
        double shared = OfBoth.At(level), levelOfEach = (1 + level) / 2;
        var own = OfLimits.Select(limit => limit.At(levelOfEach));
        bool IsWidened(double multiple) => multiple > 0 && shared > MostWidening * multiple;
        if (!IsWidened(own.Lower) && !IsWidened(own.Upper))
        {
            return new(shared, shared);
        }
        if (OfBoth.Sorted.Length >= Quantiles.SamplesNeeded(levelOfEach))
        {
            return own;
        }
        warn($"A few wild errors of the {(IsWidened(own.Lower) ? "upper" : "lower")} limit make the other limit's " +
            $"simultaneous band needlessly wide. With {Quantiles.SamplesNeeded(levelOfEach)} training curves, or at " +
            $"a lower level ({Opt.Level}), each limit would be calibrated by itself.");
        return new(shared, shared);
    }

    private static double[] SumsOfSquares(double[,] residuals) => Array.ConvertAll(
        Arrays.Indices(residuals.GetLength(1)), j => Gaps.Observed(residuals, j).Sum(error => error * error));

    /// <summary>Each curve's largest residual, relative to those of the other curves at the same time.</summary>
    private static double[] Worst(double[,] residuals, double[] squares)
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
