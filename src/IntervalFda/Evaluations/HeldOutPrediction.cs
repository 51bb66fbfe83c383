using IntervalFda.Curves;

namespace IntervalFda;

/// <summary>What one method, or one baseline, made of the test curves of one split.</summary>
public sealed class HeldOutPrediction
{
    internal HeldOutPrediction(
        int[] indices, IntervalCurves observed, Limits<double[,]> predicted, Limits<BandEdges>? bands)
    {
        IntervalCurves Named(Limits<double[,]> values) =>
            new(observed.Name, observed.Times, values, observed.IsScalar) { Ids = observed.Ids };
        (Indices, Observed, Curves) = (indices, observed, Named(predicted));
        Bands = bands?.Select(band => Named(new(band.Low, band.High)));
    }

    /// <summary>
    /// The index of each curve in the data, or in the test data if there were any. It is −1 for a curve that a forward
    /// step could use, but that the whole table's calendar or grid leaves out.
    /// </summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The test curves, with their gaps, ids, dates and series.</summary>
    public IntervalCurves Observed { get; }

    /// <summary>The predicted limits.</summary>
    public IntervalCurves Curves { get; }

    /// <summary>The low and the high edge of the band around the lower limit.</summary>
    public IntervalCurves? LowerBand => Bands?.Lower;

    /// <summary>The low and the high edge of the band around the upper limit.</summary>
    public IntervalCurves? UpperBand => Bands?.Upper;

    internal Limits<IntervalCurves>? Bands { get; }
}
