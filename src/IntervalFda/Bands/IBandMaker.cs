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

    /// <summary>Whether a fit gets this kind when none is asked for, unless an earlier kind claims it.</summary>
    bool IsUsualFor(MethodFit fit);

    /// <summary>Why it cannot be made, or null if it can.</summary>
    IntervalFdaException? Objection(MethodFit fit, double level);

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
    bool Simultaneous);
