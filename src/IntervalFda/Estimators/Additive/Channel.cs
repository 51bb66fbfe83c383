using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>What a predictor's values are measured from. Model files hold these numbers.</summary>
internal enum Origin
{
    /// <summary>0, for a predictor that returns to its mean.</summary>
    Steady = 0,

    /// <summary>0, for one that wanders. Its level acts only on the centre, and only linearly.</summary>
    Wandering = 1,

    /// <summary>The response's last centre, with which it wanders, as a closing price does.</summary>
    LastResponse = 2,

    /// <summary>Its own last value: one earlier level that wanders says nothing of another's next step.</summary>
    OwnLast = 3,
}

/// <summary>A predictor's centre or half-range, as departures from its mean in units of their deviation.</summary>
/// <param name="Predictor">Its index.</param>
/// <param name="Part">Which of the two it is.</param>
/// <param name="Mean">
/// On the predictor's grid. It is smooth but for what validation supports, since training may lack some points.
/// </param>
/// <param name="Deviation">Pooled over the points.</param>
internal sealed record Channel(int Predictor, IntervalPart Part, double[] Mean, double Deviation)
{
    public static readonly IntervalPart[] Parts = [IntervalPart.Centre, IntervalPart.HalfRange];

    public Origin Origin { get; init; }

    /// <summary>Kernels keep some of their training rows, so the response's past stays out of them.</summary>
    public bool IsInKernels { get; init; } = true;

    public bool Wanders => Origin == Origin.Wandering;

    /// <summary>The part of the response on which it may not act.</summary>
    public IntervalPart? Spares => Wanders ? IntervalPart.HalfRange : null;

    /// <summary>Null if it varies by no more than the rounding of limits of this magnitude.</summary>
    public static Channel? Learn(int predictor, IntervalPart part, double[,] curves, double magnitude, FoldPlan plan)
    {
        double[] mean = MeanOf(curves, plan);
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

    /// <summary>Values less their origin. Before a jump of this size they become gaps.</summary>
    public static double[,] Measure(double[,] curves, Origin origin, double[,]? lastResponse, double jump)
    {
        if (origin is Origin.Steady or Origin.Wandering)
        {
            return curves;
        }
        double[,] last = Gaps.LastOf(curves), kept = (double[,])curves.Clone();
        Jumps.Forget(kept, last, origin == Origin.LastResponse ? jump : double.PositiveInfinity);
        double[,] from = origin == Origin.OwnLast ? last : lastResponse!;
        return Arrays.Create(kept.GetLength(0), kept.GetLength(1), (i, j) => kept[i, j] - from[i, 0]);
    }

    public static Channel Read(FieldReader file, Func<int, int> pointsOf, int predictors)
    {
        int predictor = file.Int(0, predictors - 1);
        var channel = new Channel(predictor, Parts[file.Int(0, 1)], file.Numbers(pointsOf(predictor)), file.Number());
        file.Require(channel.Deviation > 0, "a deviation");
        return file.Version < 3
            ? channel
            : channel with { Origin = (Origin)file.Int(0, (int)Origin.OwnLast), IsInKernels = file.Flag() };
    }

    public void Write(FieldWriter file)
    {
        file.Int(Predictor);
        file.Int(Array.IndexOf(Parts, Part));
        file.Numbers(Mean);
        file.Number(Deviation);
        file.Int((int)Origin);
        file.Flag(IsInKernels);
    }

    /// <summary>With the gaps that the curves have.</summary>
    public double[,] Standardise(double[,] curves) =>
        Arrays.Create(curves.GetLength(0), Mean.Length, (i, j) => (curves[i, j] - Mean[j]) / Deviation);

    private static double[] MeanOf(double[,] curves, FoldPlan plan)
    {
        double[] mean = SmoothMean(curves);
        var (cells, departures) = (Cells.OfPoints(curves.GetLength(0), mean.Length), curves.MinusRow(mean));
        if (mean.Length > Cosines.Fine && cells.ChoosePenalty(departures, null, plan) is { } penalty)
        {
            var (detail, _) = cells.Means(departures, null, Arrays.Indices(cells.RowOf.Length), penalty);
            Spans.AddScaled(detail.Flat(), 1, mean);
        }
        return mean;
    }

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
