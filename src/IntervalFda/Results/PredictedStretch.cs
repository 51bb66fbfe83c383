using MathNet.Numerics.Statistics;

namespace IntervalFda.Results;

/// <summary>One observed point of some predictions, on a day from 1970.</summary>
internal readonly record struct DatedPoint(ComparedCurves Part, int Curve, int Point, double Day)
{
    public double Observed(int side) => Part.Observed[side][Curve, Point];

    public double Predicted(int side) => Part.Predicted.Values[side][Curve, Point];

    /// <summary>The mean over both limits.</summary>
    public double AbsoluteError => (Math.Abs(Observed(0) - Predicted(0)) + Math.Abs(Observed(1) - Predicted(1))) / 2;
}

/// <summary>Some points of one series in a row, few enough to draw each.</summary>
/// <param name="Series">The number of the series.</param>
/// <param name="Points">In the order of time.</param>
internal sealed record PredictedStretch(int Series, DatedPoint[] Points)
{
    private const int Week = 7, Fewest = 24, Most = 200, Wanted = 3;

    public double Mae { get; } = Points.Average(point => point.AbsoluteError);

    /// <summary>
    /// Equally long stretches, from the best predicted to the worst. An error counts against the standard deviation
    /// of its series, or the largest series would always be the worst. The last may overlap the one before.
    /// </summary>
    /// <param name="parts">The predictions.</param>
    /// <param name="seriesOf">The series of each row.</param>
    /// <param name="dayOf">The day of a row and a time.</param>
    public static PredictedStretch[] Ranked(
        IEnumerable<ComparedCurves> parts, int[] seriesOf, Func<int, double, double> dayOf)
    {
        var points = from part in parts
                     from at in part.ObservedPoints()
                     let day = dayOf(part.Rows[at.Curve], part.Predicted.Times[at.Point])
                     orderby day
                     group new DatedPoint(part, at.Curve, at.Point, day) by seriesOf[part.Rows[at.Curve]];
        PredictedStretch[] bySeries = [.. points.Select(series => new PredictedStretch(series.Key, [.. series]))];
        int length = Length(bySeries);
        DatedPoint[] Filled(DatedPoint[] some, PredictedStretch whole) =>
            some.Length < length ? whole.Points[^length..] : some;
        var ranked = from whole in bySeries
                     where whole.Points.Length >= length
                     let spread = whole.Points.Select(x => x.Observed(0) + x.Observed(1)).PopulationStandardDeviation()
                     from some in whole.Points.Chunk(length)
                     let stretch = new PredictedStretch(whole.Series, Filled(some, whole))
                     orderby spread > 0 ? stretch.Mae / spread : stretch.Mae
                     select stretch;
        return [.. ranked];
    }

    /// <summary>A week of points within limits, and fewer if there would be too few stretches to choose from.</summary>
    private static int Length(PredictedStretch[] series)
    {
        var longest = series.MaxBy(x => x.Points.Length)!.Points;
        double step = longest.Zip(longest.Skip(1), (a, b) => b.Day - a.Day).DefaultIfEmpty(1).Median();
        int usual = (int)Math.Clamp(Math.Round(Week / step), Fewest, Most);
        int available = series.Length >= Wanted ? longest.Length : longest.Length / Wanted;
        return Math.Min(Math.Min(usual, Math.Max(available, 2)), longest.Length);
    }
}
