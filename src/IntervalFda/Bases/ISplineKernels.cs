namespace IntervalFda.Bases;

/// <summary>Whatever computes B-splines for a basis, such as a GPU.</summary>
internal interface ISplineKernels
{
    /// <summary>Φ: a row for each point, and a column for each of the knots.Length − order B-splines.</summary>
    Matrix SplineValues(double[] knots, int order, double[] points);

    /// <summary>ζ = ∫ψψᵀ, by Gauss-Legendre quadrature on each knot span.</summary>
    Matrix SplineGram(double[] knots, int order);
}
