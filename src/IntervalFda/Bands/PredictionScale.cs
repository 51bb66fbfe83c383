using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// How one limit's errors grow with its prediction, as they do for counts and snowfall. The predictions are cut into
/// bins of equal counts, and the scale is the broken line through the bins' mean errors.
/// </summary>
/// <param name="Knots">Each bin's mean prediction, ascending.</param>
/// <param name="Sizes">Each bin's mean error, relative to what is usual at the same times.</param>
/// <param name="Tails">
/// For each of <see cref="Scores.Levels"/> and each bin, its quantile of scaled errors over that of all bins. Small
/// counts have a longer tail than large ones.
/// </param>
internal sealed record PredictionScale(double[] Knots, double[] Sizes, double[][] Tails)
{
    private const int MostBins = 20, Passes = 4;

    /// <summary>The mean squared z-score of the bins past which they differ. Chance gives about 1.</summary>
    private const double LeastEvidence = 3;

    /// <summary>A bin's own quantile gets half of the weight once this many errors lie beyond it.</summary>
    private const double HalfTrust = 3;

    /// <summary>A squared z-score is at most the number of units, so fewer periods could show little.</summary>
    private const int FewestPeriods = 10;

    private const double LeastSize = 0.01;

    /// <summary>Past the outer knots, the scale stays within these multiples of its value there.</summary>
    private const double MostShrinkage = 0.5, MostGrowth = 4;

    public static PredictionScale Flat { get; } = new([0], [1], Array.ConvertAll(Scores.Levels, _ => new[] { 1.0 }));

    /// <summary>It is flat unless the errors clearly say otherwise.</summary>
    /// <param name="errors">Held-out, with NaN at gaps.</param>
    /// <param name="predicted">The predictions that made them.</param>
    /// <param name="periods">That of each curve, or none.</param>
    /// <param name="usual">From scaled errors and a level to the band's half-width at each time.</param>
    public static PredictionScale Learn(
        double[,] errors, double[,] predicted, int[] periods, Func<double[,], Func<double, double[]>> usual)
    {
        Point[][] bins = Bins(errors, predicted);
        if (bins.Length < 2 || Evidence(bins, errors, periods) < LeastEvidence)
        {
            return Flat;
        }
        double[] knots = Array.ConvertAll(bins, bin => bin.Average(point => predicted[point.Curve, point.Time]));
        var scale = new PredictionScale(knots, Array.ConvertAll(bins, _ => 1.0), []);
        // Large predictions may come at times of large errors, so each effect is estimated net of the other in turn.
        for (int pass = 0; pass < Passes; pass++)
        {
            double[] profile = Volatility.Profile(scale.Divide(errors, predicted));
            double Size(Point[] bin) => Math.Max(LeastSize, Relative(bin, errors, profile).DefaultIfEmpty(1).Average());
            scale = scale with { Sizes = Array.ConvertAll(bins, Size) };
        }
        double[,] scaled = scale.Divide(errors, predicted);
        var halfWidths = usual(scaled);
        double[][] tails = Array.ConvertAll(Scores.Levels, level => TailsAt(level, bins, scaled, halfWidths(level)));
        return scale with { Tails = tails };
    }

    public static PredictionScale Read(FieldReader file)
    {
        double[] knots = file.Numbers(), sizes = file.Numbers(knots.Length);
        double[][] tails = Array.ConvertAll(Scores.Levels, _ => file.Numbers(knots.Length));
        bool arePositive = tails.Append(sizes).All(factors => factors.All(factor => factor > 0));
        file.Require(knots.Length > 0 && arePositive, "a scale of errors");
        return new(knots, sizes, tails);
    }

    public void Write(FieldWriter file) => Array.ForEach([Knots, Sizes, .. Tails], numbers => file.Numbers(numbers));

    /// <summary>The scale of a band at this level, rather than of the mean error.</summary>
    public PredictionScale ForLevel(double level)
    {
        double Tail(int bin) => Gaps.Interpolate(Scores.Levels, Array.ConvertAll(Tails, tails => tails[bin]), level);
        return this with { Sizes = [.. Sizes.Select((size, bin) => size * Tail(bin))] };
    }

    public double At(double prediction)
    {
        if (Knots.Length == 1 || (prediction > Knots[0] && prediction < Knots[^1]))
        {
            return Gaps.Interpolate(Knots, Sizes, prediction);
        }
        // The slope between neighbours would be noisy, so it is taken over a quarter of the bins.
        int reach = Math.Max(1, Knots.Length / 4), last = Knots.Length - 1;
        var (end, inner) = prediction <= Knots[0] ? (0, reach) : (last, last - reach);
        double size = double.Lerp(Sizes[end], Sizes[inner], (prediction - Knots[end]) / (Knots[inner] - Knots[end]));
        return Math.Clamp(size, MostShrinkage * Sizes[end], MostGrowth * Sizes[end]);
    }

    public double[,] Divide(double[,] errors, double[,] predicted) =>
        Arrays.Create(errors.GetLength(0), errors.GetLength(1), (i, j) => errors[i, j] / At(predicted[i, j]));

    /// <summary>Predictions that differ by rounding alone share a bin.</summary>
    private static Point[][] Bins(double[,] errors, double[,] predicted)
    {
        var (curves, times) = (errors.GetLength(0), errors.GetLength(1));
        Point[] points =
        [
            .. from i in Arrays.Indices(curves)
               from j in Arrays.Indices(times)
               where !double.IsNaN(errors[i, j])
               select new Point(i, j),
        ];
        double[] values = Array.ConvertAll(points, point => predicted[point.Curve, point.Time]);
        Array.Sort(values, points);
        // The points of a curve are correlated, and count as the root of their number.
        double independent = curves * Math.Sqrt((double)points.Length / curves);
        int count = Math.Clamp((int)(Math.Sqrt(independent) / 3), 2, MostBins);
        double rounding = 1e-9 * Math.Max(Math.Abs(values[0]), Math.Abs(values[^1]));
        List<Point[]> bins = [];
        for (int start = 0, end; start < points.Length; start = end)
        {
            end = Math.Min(points.Length, start + (points.Length + count - 1) / count);
            while (end < points.Length && values[end] - values[end - 1] <= rounding)
            {
                end++;
            }
            end = points.Length - end < points.Length / count / 2 ? points.Length : end;
            bins.Add(points[start..end]);
        }
        return [.. bins];
    }

    /// <summary>
    /// Each bin's departure from the usual error is judged with curves as the independent units, or with periods where
    /// that leaves more doubt: neighbouring stations have the same weather, and one cold week is one observation.
    /// </summary>
    private static double Evidence(Point[][] bins, double[,] errors, int[] periods)
    {
        double[] profile = Volatility.Profile(errors);
        bool hasPeriods = periods.Distinct().Count() >= FewestPeriods;
        double SquaredScore(Point[] bin)
        {
            double[] Sums(Func<Point, int> unit) =>
                [.. bin.GroupBy(unit).Select(points => Relative(points, errors, profile).Sum(size => size - 1))];
            double[] ofCurves = Sums(point => point.Curve);
            double[] ofPeriods = hasPeriods ? Sums(point => periods[point.Curve]) : [];
            double variance = Math.Max(Spans.Dot(ofCurves, ofCurves), Spans.Dot(ofPeriods, ofPeriods));
            return variance > 0 ? Math.Pow(ofCurves.Sum(), 2) / variance : 0;
        }

        return bins.Sum(SquaredScore) / (bins.Length - 1);
    }

    private static double[] TailsAt(double level, Point[][] bins, double[,] scaled, double[] halfWidths)
    {
        double Quantile(IEnumerable<Point> points) => Quantiles.OfAny(Relative(points, scaled, halfWidths), level);
        double common = Quantile(bins.SelectMany(bin => bin));
        return Array.ConvertAll(bins, bin =>
        {
            // However long a curve is, it shows the tail no better than a few points do.
            double beyond = (1 - level) * Math.Min(bin.Length, 3 * bin.DistinctBy(point => point.Curve).Count());
            double ratio = common > 0 ? Math.Max(LeastSize, Quantile(bin) / common) : 1;
            return Math.Pow(ratio, beyond / (beyond + HalfTrust));
        });
    }

    private static IEnumerable<double> Relative(IEnumerable<Point> points, double[,] errors, double[] usual) =>
        points.Select(point => Math.Abs(errors[point.Curve, point.Time]) / usual[point.Time]).Where(double.IsFinite);

    private readonly record struct Point(int Curve, int Time);
}
