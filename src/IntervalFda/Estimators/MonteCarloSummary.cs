using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>What MCM's resampling came to.</summary>
public sealed class MonteCarloSummary
{
    internal MonteCarloSummary(Moments moments, double[] fits, Limits<Matrix> interceptBase) =>
        (Moments, Fits, InterceptBase) = (moments, fits, interceptBase);

    /// <summary>B, the number of resamples used.</summary>
    public int Resamples => Moments.Count;

    /// <summary>How many of the fits the model keeps for bands.</summary>
    public int Kept => Fits.Length / Moments.Size;

    /// <summary>
    /// The standard error that a finite B leaves in the fitted curves, as a root mean square over curves, points and
    /// limits, on the model's scale. It is NaN for a single resample.
    /// </summary>
    public double Error { get; internal init; }

    /// <summary><see cref="Error"/> as a share of the response's standard deviation: what a tolerance bounds.</summary>
    public double RelativeError => Error == 0 ? 0 : Error / ResponseDeviation;

    /// <summary>
    /// The time spent resampling. It is not saved, so that one seed gives one file: a loaded model has 0.
    /// </summary>
    public TimeSpan Elapsed { get; internal init; }

    internal Moments Moments { get; }

    /// <summary>The kept fits, laid out as <see cref="Compute.ResamplingProblem"/> says.</summary>
    internal double[] Fits { get; }

    /// <summary>What the last two rows of a fit are added to, to give its intercepts.</summary>
    internal Limits<Matrix> InterceptBase { get; }

    internal double ResponseDeviation { get; init; }

    internal int LowestRank { get; init; }

    /// <summary>Rows of b and the distance from the mean of the first b fits to the mean of all.</summary>
    internal Matrix Convergence { get; init; } = Matrices.Zero(0, 2);
}
