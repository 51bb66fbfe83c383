using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>The weights of a <see cref="ControlVariate"/>'s u and v.</summary>
internal sealed record ControlWeights(double First, double Second);

/// <summary>
/// Takes most of the variance out of a fit whose response is not drawn, and leaves its mean. With A = ZᵀZ + penalty,
/// the residual r = ZᵀC − AB₀ gives two controls of mean 0: u = G⁺r and v = G⁺Au − E[G⁺Au]. To second order in the
/// draws, B − B₀ is 2u − G⁺Au. So the fit's slopes become B less a weighted sum of u and v, and its intercepts
/// −origin × slopes − δz × (B − B₀).
/// </summary>
/// <param name="Baseline">B₀ = G⁺E[ZᵀC], p × K.</param>
/// <param name="Inverse">G⁺ for G = E[A], p × p.</param>
/// <param name="SecondMean">E[G⁺Au], p × K.</param>
internal sealed record ControlVariate(Matrix Baseline, Matrix Inverse, Matrix SecondMean)
{
    /// <summary>That of u. Any weights leave the mean, unless they depend on the resamples they correct.</summary>
    public double FirstWeight { get; init; } = 2;

    /// <summary>That of v.</summary>
    public double SecondWeight { get; init; } = -1;

    public static ControlVariate Of(ResamplingProblem problem)
    {
        var expected = new GeneralisedInverse(problem.ExpectedNormal(), problem.Tolerance);
        Matrix baseline = expected.Times(problem.CentreDesign().TransposeTimes(problem.Response.Centre));
        Matrix inverse = expected.Times(Matrices.Identity(problem.Columns));
        return new(baseline, inverse, expected.Times(SecondControl.Mean(problem, baseline, inverse)));
    }

    /// <summary>The same control for the design ZW.</summary>
    public ControlVariate Whitened(Matrix inverseOfW) => this with
    {
        Baseline = inverseOfW.Times(Baseline),
        Inverse = inverseOfW.Times(Inverse).Times(inverseOfW.Transpose()),
        SecondMean = inverseOfW.Times(SecondMean),
    };
}
