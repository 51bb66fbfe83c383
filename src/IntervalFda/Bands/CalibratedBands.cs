using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>Bands that reach equally far on both sides of a prediction, by as much as held-out errors did.</summary>
internal abstract class CalibratedBands : IBandMaker
{
    public abstract BandKind Kind { get; }

    public abstract string Name { get; }

    public abstract bool OffersSimultaneous { get; }

    public virtual bool Replays => false;

    public abstract IntervalFdaException? Objection(MethodFit fit, double level);

    public abstract Limits<PredictionScale> Scales(Calibration calibration);

    public Workload Workload(MethodFit fit, int curves, int points) => default;

    public Limits<BandEdges> Edges(BandRequest request, Job job)
    {
        var halfWidths = request.Calibration.HeldOut.Get(job.Cancellation).Steadier is { } steadier
            ? AroundWildFit(request, steadier, job)
            : HalfWidths(request, job.Warn);
        return request.Delivered.Zip(halfWidths, (limit, half) =>
            new BandEdges(Low: limit.Minus(half), High: limit.Minus(half.Map(width => -width))));
    }

    /// <summary>For each limit, curve and time.</summary>
    protected abstract Limits<double[,]> HalfWidths(BandRequest request, Action<string> warn);

    /// <summary>A width for each curve, times one for each point of the grid, times the prediction's scale.</summary>
    protected static double[,] Product(
        BandRequest request, int side, Func<int, double> ofCurve, double[] ofPoint, PredictionScale scale)
    {
        var (predicted, points) = (request.Delivered[side], request.Points);
        return Arrays.Create(predicted.GetLength(0), points.Length,
            (i, j) => ofCurve(i) * ofPoint[points[j]] * scale.At(predicted[i, j]));
    }

    /// <summary>
    /// Near interpolation, a fit's own held-out errors say little of its next ones. But its error is the steadier
    /// fit's, which is calibrated, plus the distance between the two, which is known. Once that distance is large,
    /// misses come on one side only.
    /// </summary>
    private Limits<double[,]> AroundWildFit(BandRequest request, MethodFit steadier, Job job)
    {
        var steady = steadier.Predict(request.Predictors, request.Times, job with { Warn = _ => { } }).Curves.Ordered();
        var twoSided = HalfWidths(request with { Delivered = steady }, job.Warn);
        var oneSided = request.Simultaneous || request.Level <= 0.5
            ? twoSided
            : HalfWidths(request with { Delivered = steady, Level = 2 * request.Level - 1 }, job.Warn);
        return Limits.Of(side => Arrays.Create(steady.Lower.GetLength(0), request.Times.Length, (i, j) =>
        {
            double distance = Math.Abs(request.Delivered[side][i, j] - steady[side][i, j]);
            return Math.Max(twoSided[side][i, j], distance + oneSided[side][i, j]);
        }));
    }
}
