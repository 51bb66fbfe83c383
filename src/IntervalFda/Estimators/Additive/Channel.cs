using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>A predictor's centre or half-range, as departures from a smooth mean in units of their deviation.</summary>
/// <param name="Predictor">Its index.</param>
/// <param name="Part">Which of the two it is.</param>
/// <param name="Mean">
/// On the predictor's grid. A raw mean for each point would fail at points that training lacks.
/// </param>
/// <param name="Deviation">Pooled over the points.</param>
internal sealed record Channel(int Predictor, IntervalPart Part, double[] Mean, double Deviation)
{
    public static readonly IntervalPart[] Parts = [IntervalPart.Centre, IntervalPart.HalfRange];

    /// <summary>Null if it varies by no more than the rounding of limits of this magnitude.</summary>
    public static Channel? Learn(int predictor, IntervalPart part, double[,] curves, double magnitude)
    {
        double[] mean = SmoothMean(curves);
        double squares = 0, count = 0, largestSpread = 0;
        for (int j = 0; j < mean.Length; j++)
        {
            double[] departures = [.. Gaps.Observed(curves, j).Select(value => (value - mean[j]) / magnitude)];
            squares += Spans.Dot(departures, departures);
            count += departures.Length;
            largestSpread = Math.Max(largestSpread, departures.Length == 0 ? 0 : departures.Max() - departures.Min());
        }
        return largestSpread > 1e-12 ? new(predictor, part, mean, magnitude * Math.Sqrt(squares / count)) : null;
    }

    public static Channel Read(FieldReader file, Func<int, int> pointsOf, int predictors)
    {
        int predictor = file.Int(0, predictors - 1);
        var channel = new Channel(predictor, Parts[file.Int(0, 1)], file.Numbers(pointsOf(predictor)), file.Number());
        file.Require(channel.Deviation > 0, "a deviation");
        return channel;
    }

    public void Write(FieldWriter file)
    {
        file.Int(Predictor);
        file.Int(Array.IndexOf(Parts, Part));
        file.Numbers(Mean);
        file.Number(Deviation);
    }

    /// <summary>A gap becomes 0, the usual value.</summary>
    public double[,] Standardise(double[,] curves) => Arrays.Create(curves.GetLength(0), Mean.Length,
        (i, j) => double.IsNaN(curves[i, j]) ? 0 : (curves[i, j] - Mean[j]) / Deviation);

    private static double[] SmoothMean(double[,] curves)
    {
        int[] points = Arrays.Indices(curves.GetLength(1));
        double[] counts = Array.ConvertAll(points, j => (double)Gaps.Observed(curves, j).Count());
        double[] sums = Array.ConvertAll(points, j => Gaps.Observed(curves, j).Sum());
        double overall = sums.Sum() / counts.Sum();
        Matrix cosines = Cosines.On(points.Length, Cosines.Fine);
        Matrix normal = cosines.TransposeTimes(cosines.ScaleRows(counts));
        Matrix departures = Matrices.Create(points.Length, 1, (j, _) => sums[j] - counts[j] * overall);
        Matrix right = cosines.TransposeTimes(departures);
        return [.. cosines.Times(new GeneralisedInverse(normal).Times(right)).Column(0).Select(x => overall + x)];
    }
}
