using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>Sums over the observed points of predicted intervals, to which more can be added.</summary>
internal readonly record struct ErrorSums(double Points, double Squares, double PredictedWidth, double ObservedWidth)
{
    /// <summary>Predicted widths that are off by more than this factor are of no use as intervals.</summary>
    private const double WidthTolerance = 2;

    /// <summary>Of both limits.</summary>
    public double Mse => Squares / (2 * Points);

    /// <summary>The mean predicted width over the mean observed one; 1 where the response has no width.</summary>
    public double WidthRatio => ObservedWidth > 0 ? PredictedWidth / ObservedWidth : 1;

    public static ErrorSums operator +(ErrorSums a, ErrorSums b) => new(
        a.Points + b.Points, a.Squares + b.Squares, a.PredictedWidth + b.PredictedWidth,
        a.ObservedWidth + b.ObservedWidth);

    public static bool IsOff(double widthRatio) => widthRatio is > WidthTolerance or < 1 / WidthTolerance;

    /// <summary>Predicted limits that cross are swapped, as they are in what is delivered.</summary>
    public static ErrorSums Of(Limits<double[,]> observed, Limits<double[,]> predicted)
    {
        Span<double> lower = observed.Lower.Flat(), upper = observed.Upper.Flat();
        Span<double> first = predicted.Lower.Flat(), second = predicted.Upper.Flat();
        ErrorSums sum = default;
        for (int n = 0; n < lower.Length; n++)
        {
            if (!double.IsNaN(lower[n]))
            {
                double low = Math.Min(first[n], second[n]), high = Math.Max(first[n], second[n]);
                double below = lower[n] - low, above = upper[n] - high;
                sum += new ErrorSums(1, below * below + above * above, high - low, upper[n] - lower[n]);
            }
        }
        return sum;
    }
}
