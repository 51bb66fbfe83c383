using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>
/// Takes most of the variance out of a fit whose response is not drawn, and leaves its mean. With A = ZᵀZ + penalty
/// and h = ZᵀC, the residual r = h − AB₀ has mean 0, and G⁺r is the first-order part of B − B₀. So the fit's slopes
/// become B − G⁺r, and its intercepts −origin × (B − G⁺r) − δz × (B − B₀).
/// </summary>
/// <param name="Baseline">B₀ = G⁺E[h], p × K.</param>
/// <param name="Inverse">G⁺ for G = E[A], p × p.</param>
internal sealed record ControlVariate(Matrix Baseline, Matrix Inverse)
{
    public static ControlVariate Of(ResamplingProblem problem)
    {
        var inverse = new GeneralisedInverse(problem.ExpectedNormal(), problem.Tolerance);
        Matrix baseline = inverse.Times(problem.CentreDesign().TransposeTimes(problem.Response.Centre));
        return new(baseline, inverse.Times(Matrices.Identity(problem.Columns)));
    }
}
