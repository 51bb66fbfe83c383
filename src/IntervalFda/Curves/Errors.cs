using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>How well one limit was predicted, over its observed points. A measure that does not exist is NaN.</summary>
public sealed class Errors
{
    /// <summary>The length of <see cref="Values"/>.</summary>
    internal const int MeasureCount = 8;

    internal Errors(double[] values) => Values = values;

    /// <summary>The mean over curves of the error's L² norm; for scalars, the mean absolute error.</summary>
    public double Amse => Values[0];

    /// <summary>The mean squared error over all points.</summary>
    public double Mse => Values[1];

    /// <summary>1 − MSE / the MSE of predicting the training mean, smoothed where that predicts better.</summary>
    public double RSquared => Values[2];

    /// <summary>The share of points inside the band.</summary>
    public double Coverage => Values[3];

    /// <summary>The share of curves that are wholly inside the band.</summary>
    public double CurveCoverage => Values[4];

    /// <summary>The mean width of the band.</summary>
    public double Width => Values[5];

    /// <summary>
    /// The band's mean width, plus 2/(1 − level) times the mean distance by which it misses. Lower is better.
    /// </summary>
    public double IntervalScore => Values[6];

    /// <summary>The mean absolute error over all points.</summary>
    public double Mae => Values[7];

    internal double[] Values { get; }

    /// <summary>How many points, and curves, were observed.</summary>
    internal (double Points, double Curves) Counts { get; private init; }

    /// <summary>How many things one of the <see cref="Values"/> is the mean of.</summary>
    internal double WeightOf(int measure) => measure is 0 or 4 ? Counts.Curves : Counts.Points;

    /// <summary>R² is measured against the baseline: one curve, or one each. A withheld band is not scored.</summary>
    internal static Errors Of(
        double[] grid, double[,] observed, double[,] predicted, double[,] baseline, BandEdges? band,
        double? level = null)
    {
        double[] cells = Quadrature.Cells(grid);
        double span = grid.Length == 1 ? 1 : grid[^1] - grid[0];
        double norms = 0, squares = 0, absolutes = 0, baselineSquares = 0, rounding = 0, widths = 0, misses = 0;
        double points = 0, curves = 0, bandedPoints = 0, bandedCurves = 0, inside = 0, wholeCurves = 0;
        for (int i = 0; i < observed.GetLength(0); i++)
        {
            double integral = 0, length = 0, outsideBefore = bandedPoints - inside;
            int own = baseline.GetLength(0) == 1 ? 0 : i;
            bool hasBand = band is not null && !double.IsNaN(band.Low[i, 0]);
            for (int j = 0; j < grid.Length; j++)
            {
                double y = observed[i, j], error = y - predicted[i, j];
                if (double.IsNaN(error))
                {
                    continue;
                }
                points++;
                squares += error * error;
                absolutes += Math.Abs(error);
                baselineSquares += (y - baseline[own, j]) * (y - baseline[own, j]);
                rounding += 1e-26 * y * y;
                integral += cells[j] * error * error;
                length += cells[j];
                if (hasBand)
                {
                    bandedPoints++;
                    inside += band!.Low[i, j] <= y && y <= band.High[i, j] ? 1 : 0;
                    widths += band.High[i, j] - band.Low[i, j];
                    misses += Math.Max(0, band.Low[i, j] - y) + Math.Max(0, y - band.High[i, j]);
                }
            }
            if (length > 0)
            {
                curves++;
                norms += Math.Sqrt(span * integral / length);
                bandedCurves += hasBand ? 1 : 0;
                wholeCurves += hasBand && bandedPoints - inside == outsideBefore ? 1 : 0;
            }
        }
        double explained = baselineSquares > rounding ? 1 - squares / baselineSquares : double.NaN;
        return new(
        [
            norms / curves, squares / points, explained,
            inside / bandedPoints, wholeCurves / bandedCurves, widths / bandedPoints,
            (widths + 2 * misses / (1 - (level ?? double.NaN))) / bandedPoints,
            absolutes / points,
        ])
        { Counts = (points, curves) };
    }

    /// <summary>The same errors with another R², unless there is none.</summary>
    internal Errors WithRSquared(double value) =>
        double.IsNaN(RSquared) ? this : new([Amse, Mse, value, .. Values[3..]]);

    internal static double MeanSquare(double[,] observed, double[,] predicted)
    {
        Span<double> y = observed.Flat(), guess = predicted.Flat();
        double sum = 0, count = 0;
        for (int n = 0; n < y.Length; n++)
        {
            if (!double.IsNaN(y[n]))
            {
                sum += (y[n] - guess[n]) * (y[n] - guess[n]);
                count++;
            }
        }
        return sum / count;
    }
}

/// <summary>The errors of both limits.</summary>
public sealed class Score
{
    internal Score(Limits<Errors> errors) => Limits = errors;

    /// <summary>The errors of the lower limit.</summary>
    public Errors Lower => Limits.Lower;

    /// <summary>The errors of the upper limit.</summary>
    public Errors Upper => Limits.Upper;

    /// <summary>The mean of the two limits' MSE, by which methods are ranked.</summary>
    public double Mse => (Lower.Mse + Upper.Mse) / 2;

    /// <summary>The mean of the two limits' MAE.</summary>
    public double Mae => (Lower.Mae + Upper.Mae) / 2;

    internal Limits<Errors> Limits { get; }

    /// <summary>The baseline is what R² is measured against: one curve for each limit.</summary>
    internal static Score Of(
        double[] grid, Limits<double[,]> observed, Limits<double[,]> predicted, Limits<double[,]> baseline,
        Limits<BandEdges>? bands, double? level = null)
    {
        Errors Side(int side) => Errors.Of(grid, observed[side], predicted[side], baseline[side], bands?[side], level);
        return new(new(Side(0), Side(1)));
    }
}
