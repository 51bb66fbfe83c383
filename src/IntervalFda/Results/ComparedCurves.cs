using IntervalFda.Curves;

namespace IntervalFda.Results;

/// <summary>Predicted limits beside the observed ones, from a model or from one split of an evaluation.</summary>
/// <param name="Rows">The index of each curve in its data.</param>
/// <param name="Predicted">The predicted limits.</param>
/// <param name="Observed">At the same times, with NaN wherever nothing was observed.</param>
/// <param name="Bands">The edges of each limit's band, if there are bands.</param>
internal sealed record ComparedCurves(
    IReadOnlyList<int> Rows, IntervalCurves Predicted, Limits<double[,]> Observed, Limits<IntervalCurves>? Bands)
{
    public static ComparedCurves Of(HeldOutPrediction held) =>
        new(held.Indices, held.Curves, held.Observed.Values, held.Bands);

    /// <summary>The curve and the point of each observed value.</summary>
    public IEnumerable<(int Curve, int Point)> ObservedPoints() =>
        from curve in Enumerable.Range(0, Rows.Count)
        from point in Enumerable.Range(0, Predicted.Times.Length)
        where !double.IsNaN(Observed.Lower[curve, point])
        select (curve, point);

    /// <summary>Whether an observed limit lies outside its band.</summary>
    public bool Misses(int side, int curve, int point) => Bands?[side] is { } band &&
        (Observed[side][curve, point] < band.Lower[curve, point] ||
            Observed[side][curve, point] > band.Upper[curve, point]);

    /// <summary>The mean over both limits.</summary>
    public double SquaredError(int curve, int point, bool inLogs = false)
    {
        double Square(int side)
        {
            double observed = Observed[side][curve, point], predicted = Predicted.Values[side][curve, point];
            double error = inLogs ? Math.Log(observed / predicted) : observed - predicted;
            return error * error;
        }

        return (Square(0) + Square(1)) / 2;
    }
}
