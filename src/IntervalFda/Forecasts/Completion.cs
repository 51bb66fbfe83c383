using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Finishes a period that was observed up to some point. The error at that point is known, and each later one is
/// predicted from it, by least squares on the held-out errors of the centre and of the half-range. Each array has a row
/// for each of a few last points, spread evenly over the grid, and a column for each point.
/// </summary>
/// <param name="CentreSlopes">The share of the centre's last error that is left at a later point.</param>
/// <param name="RangeSlopes">That of the half-range's.</param>
/// <param name="Widenings">Each limit's mean error after the correction, over that before.</param>
internal sealed record Completion(double[,] CentreSlopes, double[,] RangeSlopes, Limits<double[,]> Widenings)
{
    /// <summary>Enough for the days of a month, or the half hours of a day, to have a row each.</summary>
    private const int MostRows = 48;

    private int Points => CentreSlopes.GetLength(1);

    public static Completion Of(Limits<double[,]> errors)
    {
        int points = errors.Lower.GetLength(1), rows = Math.Min(points, MostRows);
        int Last(int row) => row * points / rows;
        double[,] centres = errors.Part(IntervalPart.Centre), ranges = errors.Part(IntervalPart.HalfRange);
        bool isWalk = IsWalk(centres);
        double[,] ofCentres = Arrays.Create(
            rows, points, (row, j) => isWalk && j > Last(row) ? 1 : Slope(centres, Last(row), j));
        double[,] ofRanges = Arrays.Create(rows, points, (row, j) => Slope(ranges, Last(row), j));
        double Widening(int side, int row, int j)
        {
            double before = 0, after = 0;
            for (int i = 0; i < centres.GetLength(0); i++)
            {
                double centre = ofCentres[row, j] * centres[i, Last(row)];
                double range = ofRanges[row, j] * ranges[i, Last(row)];
                double left = errors[side][i, j] - (side == 0 ? centre - range : centre + range);
                if (!double.IsNaN(left))
                {
                    (before, after) = (before + Math.Abs(errors[side][i, j]), after + Math.Abs(left));
                }
            }
            return before > 0 ? after / before : 1;
        }

        var widenings = Limits.Of(side => Arrays.Create(rows, points, (row, j) => Widening(side, row, j)));
        return new(ofCentres, ofRanges, widenings);
    }

    public static Completion Read(FieldReader file, int points)
    {
        double[,] Table() => file.Curves(Math.Min(points, MostRows), points);
        return new(Table(), Table(), Limits.Of(_ => Table()));
    }

    public void Write(FieldWriter file)
    {
        file.Numbers(CentreSlopes.Flat());
        file.Numbers(RangeSlopes.Flat());
        file.Limits(Widenings);
    }

    /// <summary>Makes a predicted curve the observed one in its first so many points, and corrects the rest.</summary>
    public void Apply(Limits<double[,]> predicted, Limits<double[,]> observed, int curve, int seen)
    {
        double lower = observed.Lower[curve, seen - 1] - predicted.Lower[curve, seen - 1];
        double upper = observed.Upper[curve, seen - 1] - predicted.Upper[curve, seen - 1];
        for (int j = seen; j < Points; j++)
        {
            var (low, high) = (predicted.Lower[curve, j], predicted.Upper[curve, j]);
            double centre = (low + high + At(CentreSlopes, seen, j) * (lower + upper)) / 2;
            double half = Math.Max(0, high - low + At(RangeSlopes, seen, j) * (upper - lower)) / 2;
            (predicted.Lower[curve, j], predicted.Upper[curve, j]) = (centre - half, centre + half);
        }
        observed.Lower.Row(curve)[..seen].CopyTo(predicted.Lower.Row(curve));
        observed.Upper.Row(curve)[..seen].CopyTo(predicted.Upper.Row(curve));
    }

    public double Widening(int side, int seen, int point) => point < seen ? 0 : At(Widenings[side], seen, point);

    /// <summary>
    /// Whether an error may well stay whole, as a price's does. Slopes that fall short of 1 by chance would undo most
    /// of a share split. All pairs of a point and a later one are pooled, and the curves are the independent units.
    /// </summary>
    private static bool IsWalk(double[,] errors)
    {
        const double LeastSlope = 0.6, MostStandardErrors = 2.5;
        var (products, squares) = (new double[errors.GetLength(0)], new double[errors.GetLength(0)]);
        for (int i = 0; i < products.Length; i++)
        {
            double earlier = 0, earlierSquares = 0;
            foreach (double error in errors.Row(i).ToArray().Where(double.IsFinite))
            {
                (products[i], squares[i]) = (products[i] + earlier * error, squares[i] + earlierSquares);
                (earlier, earlierSquares) = (earlier + error, earlierSquares + error * error);
            }
        }
        double slope = products.Sum() / squares.Sum();
        double[] scores = [.. products.Zip(squares, (product, square) => product - square)];
        double standardError = Math.Sqrt(Spans.Dot(scores, scores)) / squares.Sum();
        return slope > LeastSlope && 1 - slope < MostStandardErrors * standardError;
    }

    /// <summary>Held between none and all of the error, since few curves may have estimated it.</summary>
    private static double Slope(double[,] errors, int last, int point)
    {
        double products = 0, squares = 0;
        for (int i = 0; point > last && i < errors.GetLength(0); i++)
        {
            var (known, later) = (errors[i, last], errors[i, point]);
            if (!double.IsNaN(known + later))
            {
                (products, squares) = (products + known * later, squares + known * known);
            }
        }
        return squares > 0 ? Math.Clamp(products / squares, 0, 1) : 0;
    }

    /// <summary>From the latest row that is not past the last point, at the same distance from its own.</summary>
    private double At(double[,] table, int seen, int point)
    {
        int rows = table.GetLength(0), row = (seen * rows - 1) / Points;
        return table[row, row * Points / rows + point - (seen - 1)];
    }
}
