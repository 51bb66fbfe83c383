using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>
/// The directions and gains of each estimator. Z is centred, the normal matrix is ZᵀZ, and the tolerance is the rank
/// rule's.
/// </summary>
internal static class Solvers
{
    private const double Rounding = 1e-13;

    /// <summary>
    /// Narrow intervals make half-ranges so much smaller than centres that the rank rule would drop them. Where that is
    /// all that makes Z deficient, the unit scales of its columns mend it, and change no full solution.
    /// </summary>
    public static SolutionPath LeastSquares(Matrix z, Matrix normal, double[] unitScales, double tolerance)
    {
        var inverse = new GeneralisedInverse(normal, tolerance);
        int full = unitScales.Count(scale => scale > 0);
        if (inverse.Rank < full && full < z.RowCount)
        {
            var rescaled = new GeneralisedInverse(normal.ScaleRows(unitScales).ScaleColumns(unitScales), tolerance);
            if (rescaled.Rank == full)
            {
                return new(z, rescaled.Whitener.ScaleRows(unitScales), _ => Leading(z.ColumnCount, full), full);
            }
        }
        return new(z, inverse.Whitener, _ => Leading(z.ColumnCount, inverse.Rank), inverse.Rank);
    }

    public static SolutionPath Pcr(Matrix z, Matrix normal, double tolerance)
    {
        var inverse = new GeneralisedInverse(normal, tolerance);
        return new(z, inverse.Whitener, count => Leading(z.ColumnCount, count), inverse.Rank);
    }

    /// <summary>T makes ZᵀZ diagonal with entries d, and the penalty diagonal with entries 1 − d.</summary>
    public static SolutionPath Ridge(Matrix z, Matrix normal, Matrix penalty)
    {
        Matrix sum = normal + penalty;
        double[] scales = [.. sum.Diagonal().Select(entry => entry > 0 ? 1 / Math.Sqrt(entry) : 0)];
        var both = new GeneralisedInverse(sum.ScaleRows(scales).ScaleColumns(scales), Rounding);
        Matrix whitener = both.Whitener.ScaleRows(scales);
        var data = new GeneralisedInverse(whitener.TransposeTimes(normal.Times(whitener)), Rounding);
        double Gain(double d, double lambda) => d <= Rounding ? 0 : 1 / (d + (1 - d > 1e-11 ? lambda * (1 - d) : 0));
        double[] Gains(double lambda) => Array.ConvertAll(data.Eigenvalues, d => Gain(d, lambda));
        return new(z, whitener.Times(data.Eigenvectors), Gains, data.Rank);
    }

    /// <summary>
    /// Each direction has the largest covariance with what is left of C, and scores orthogonal to the earlier ones. The
    /// work is done in the principal directions that the rank rule keeps, so all components give least squares.
    /// </summary>
    public static SolutionPath Pls(Matrix z, Matrix normal, Matrix c, double tolerance)
    {
        var inverse = new GeneralisedInverse(normal, tolerance);
        int size = z.ColumnCount, count = 0;
        Matrix whitener = inverse.Whitener, found = Matrices.Zero(size, size);
        Matrix left = z.Times(whitener).TransposeTimes(c);
        double[] variances = [.. inverse.Eigenvalues.Reverse().Select(value => Math.Max(0, value))];
        double exhausted = 1e-26 * left.SquaredNorm();
        for (; count < inverse.Rank && left.SquaredNorm() > exhausted; count++)
        {
            Matrix weighted = left.ScaleRows(variances), square = left.TransposeTimes(weighted);
            Matrix ascending = new GeneralisedInverse(square * (1 / square.Trace())).Eigenvectors;
            Matrix next = weighted.Times(ascending.Columns(c.ColumnCount - 1, 1));
            // One pass of Gram-Schmidt leaves too much rounding behind.
            for (int pass = 0; pass < 2; pass++)
            {
                next -= found.Times(found.TransposeTimes(next));
                next *= 1 / Math.Sqrt(next.SquaredNorm());
            }
            found.SetSubMatrix(0, count, next);
            left -= next.Times(next.TransposeTimes(left));
        }
        return new(z, whitener.Times(found), components => Leading(size, components), count);
    }

    private static double[] Leading(int size, double count) =>
        Array.ConvertAll(Arrays.Indices(size), k => k < count ? 1.0 : 0);
}
