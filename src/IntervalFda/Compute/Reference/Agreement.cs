using IntervalFda.Numerics;

namespace IntervalFda.Compute.Reference;

/// <summary>Judges one resample from any engine against the reference.</summary>
internal static class Agreement
{
    /// <summary>The relative error allowed in a sum of products: 32 ε.</summary>
    private const double DoubleRounding = 32 * 2.220446049250313e-16, SingleRounding = 32 * 1.1920929e-7;

    /// <summary>
    /// The largest difference from the reference's fit, as a share of what rounding explains: above 1 is a mismatch.
    /// The allowance is the first-order perturbation bound of least squares, so it grows with the condition number. A
    /// fit with an eigenvalue at the cutoff may have either rank, and need only be finite. A fit in single precision is
    /// judged as it was made, in the whitened problem, unless it passes for one in double precision.
    /// </summary>
    public static double Mismatch(ResamplingProblem problem, int resample, ReadOnlySpan<double> fit)
    {
        double asDouble = Mismatch(problem, resample, fit, DoubleRounding);
        return asDouble > 1 && problem.Whitening is { } whitening
            ? Mismatch(problem.Solved, resample, whitening.Whiten(fit), SingleRounding)
            : asDouble;
    }

    private static double Mismatch(ResamplingProblem problem, int resample, ReadOnlySpan<double> fit, double rounding)
    {
        var (reference, slopeError, interceptError) = Expect(problem, resample, rounding);
        Matrix difference = problem.AsMatrix(fit) - reference;
        if (!double.IsFinite(difference.SquaredNorm()))
        {
            return double.PositiveInfinity;
        }
        int p = problem.Columns, size = problem.Response.Size;
        return Math.Max(
            Share(difference.SubMatrix(0, p, 0, size), slopeError),
            Share(difference.SubMatrix(p, 2, 0, size), interceptError));
    }

    /// <summary>One resample's fit, and how far rounding may move its parts.</summary>
    private static (Matrix Fit, double SlopeError, double InterceptError) Expect(
        ResamplingProblem problem, int resample, double rounding)
    {
        var (reference, inverse) = MathNetEngine.Resample(problem, resample);
        int p = problem.Columns, size = problem.Response.Size;

        // Only the reference handles the curves before they are centred, and it does so in double precision.
        double BlockError(DrawnVariable variable) =>
            Math.Max(DoubleRounding * Magnitude(variable), (rounding - DoubleRounding) * Spread(variable));
        double zError = problem.Predictors.Sum(BlockError), cError = BlockError(problem.Response);
        double largest = Math.Max(0, inverse.Eigenvalues[^1]);
        double productError = rounding * Math.Sqrt(1 + problem.Curves / 100.0);
        double cutoff = Math.Max(problem.Tolerance * largest, GeneralisedInverse.AbsoluteTolerance);
        double doubt = p * productError * largest + zError * (2 * Math.Sqrt(cutoff) + zError);
        if (inverse.Eigenvalues.Any(value => Math.Abs(value - cutoff) < Math.Min(doubt, cutoff / 2)))
        {
            return (reference, double.PositiveInfinity, double.PositiveInfinity);
        }

        double b = Norm(reference.SubMatrix(0, p, 0, size)), c = Spread(problem.Response), slopeError = 0;
        if (problem.Control is { } control)
        {
            // The rounding of r = ZᵀC − ZᵀZB₀, through G⁺. The second control passes it on through G⁺A, which is near
            // the identity, and rounds Au in the same way as AB₀.
            double fitted = c + 2 * Math.Sqrt(largest) * (Norm(control.Baseline) + b);
            double residualError = (zError + productError * Math.Sqrt(largest)) * fitted + cError * Math.Sqrt(largest);
            double weights = Math.Abs(control.FirstWeight) + Math.Abs(control.SecondWeight);
            slopeError = weights * Norm(control.Inverse) * residualError;
            b += Norm(control.Baseline);
        }
        if (inverse.Rank > 0)
        {
            // Dropped directions leak into kept ones as the gap between their eigenvalues closes.
            double smallest = inverse.Eigenvalues[^inverse.Rank];
            double dropped = inverse.Rank == p ? 0 : Math.Max(0, inverse.Eigenvalues[^(inverse.Rank + 1)]);
            double reach = b + c * Math.Sqrt(dropped) / smallest;
            slopeError += (zError * c + (zError * reach + cError) * Math.Sqrt(smallest) +
                productError * (largest * reach + Math.Sqrt(largest) * c)) / (smallest - dropped);
        }
        double lever = Math.Max(Norm(problem.Origins.Lower), Norm(problem.Origins.Upper)) +
            problem.Predictors.Sum(Spread);
        return (reference, slopeError, InterceptError: lever * slopeError + zError * b + cError);
    }

    private static double Norm(Matrix matrix) => Math.Sqrt(matrix.SquaredNorm());

    private static double Share(Matrix difference, double allowed) =>
        Norm(difference) is > 0 and var norm ? norm / allowed : 0;

    /// <summary>
    /// The norm that the variable's block would have if nothing cancelled. Rounding is in proportion to it.
    /// </summary>
    private static double Magnitude(DrawnVariable variable)
    {
        Matrix gains = variable.Values.PointwiseAbs().Mean().Times(variable.Map.PointwiseAbs());
        return Norm(gains) * Math.Sqrt(variable.Points) *
            Norm(variable, (i, j) => Math.Abs(variable.Lower(i, j)) + variable.Width(i, j));
    }

    /// <summary>A generous estimate of the norm of the variable's block, drawn and centred.</summary>
    private static double Spread(DrawnVariable variable) =>
        Norm(variable.Centre) + Norm(variable, variable.Width) * Norm(variable.Projection) / Math.Sqrt(variable.Points);

    private static double Norm(DrawnVariable variable, Func<int, int, double> value)
    {
        double squares = 0;
        for (int i = 0; i < variable.Rows.Length; i++)
        {
            for (int j = 0; j < variable.Points; j++)
            {
                double entry = value(i, j);
                squares += entry * entry;
            }
        }
        return Math.Sqrt(squares);
    }
}
