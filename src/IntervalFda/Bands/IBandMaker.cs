using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;

namespace IntervalFda.Bands;

/// <summary>One kind of band.</summary>
internal interface IBandMaker
{
    BandKind Kind { get; }

    /// <summary>As options and files spell it.</summary>
    string Name { get; }

    /// <summary>As a sentence spells it.</summary>
    string Title => Name;

    bool OffersSimultaneous { get; }

    /// <summary>Whether a fit gets this kind when an evaluation asks for it.</summary>
    bool IsMeantFor(MethodFit fit) => true;

    /// <summary>Whether it follows the errors of earlier curves, and so needs them.</summary>
    bool Replays => false;

    /// <summary>Why it cannot be made, or null if it can.</summary>
    IntervalFdaException? Objection(MethodFit fit, double level);

    /// <summary>How its width follows each limit's prediction.</summary>
    Limits<PredictionScale> Scales(Calibration calibration);

    /// <summary>The work that it will give the back end.</summary>
    Workload Workload(MethodFit fit, int curves, int points);

    /// <summary>A band around each limit, on the model's scale.</summary>
    Limits<BandEdges> Edges(BandRequest request, Job job);
}

/// <summary>A prediction that is to get bands.</summary>
/// <param name="Fit">What made it.</param>
/// <param name="Seed">The seed of that fit.</param>
/// <param name="Raw">As the fit gave it.</param>
/// <param name="Delivered">With crossed limits swapped.</param>
/// <param name="Times">Those of its points.</param>
/// <param name="Level">The share to cover.</param>
/// <param name="Simultaneous">Whether that is a share of whole curves, rather than of points.</param>
internal sealed record BandRequest(
    MethodFit Fit, ulong Seed, RawPrediction Raw, Limits<double[,]> Delivered, double[] Times, double Level,
    bool Simultaneous)
{
    public required Calibration Calibration { get; init; }

    /// <summary>In the model's order.</summary>
    public required IReadOnlyList<IntervalCurves> Predictors { get; init; }

    /// <summary>On the model's scale, with NaN wherever the response is not known.</summary>
    public required Limits<double[,]> Observed { get; init; }

    /// <summary>See <see cref="PredictOptions.AllowsHoles"/>.</summary>
    public bool AllowsHoles { get; init; }

    /// <summary>The nearest point of the response's grid to each time.</summary>
    public int[] Points => Array.ConvertAll(Times, time => Gaps.Nearest(Fit.Frame.Response.Smoother.Grid, time));

    /// <summary>Whichever predictor has the curves' series, groups and dates.</summary>
    public IntervalCurves Labels => Predictors.Labelled();
}
