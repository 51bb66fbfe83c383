namespace IntervalFda;

/// <summary>Judges one resample from any engine against the reference.</summary>
internal static class Agreement
{
    /// <summary>
    /// The largest difference from the reference's fit, as a share of what is allowed: above 1 is a mismatch. Rounding
    /// grows with the condition number, and a fit with an eigenvalue at the cutoff may have either rank.
    /// </summary>
    public static double Mismatch(ResamplingProblem problem, int resample, ReadOnlySpan<double> fit)
    {
        const double epsilon = 2.220446049250313e-16;
        var (reference, inverse) = MathNetEngine.Resample(problem, resample);
        double[] expected = reference.ToRowMajorArray();
        double largest = inverse.Eigenvalues[^1], difference = 0, size = 0;
        for (int e = 0; e < expected.Length; e++)
        {
            difference = Math.Max(difference, Math.Abs(fit[e] - expected[e]));
            size = Math.Max(size, Math.Abs(expected[e]));
        }
        if (!double.IsFinite(difference))
        {
            return double.PositiveInfinity;
        }
        double cutoff = Math.Max(GeneralisedInverse.RelativeTolerance * largest, GeneralisedInverse.AbsoluteTolerance);
        if (inverse.Eigenvalues.Any(value => Math.Abs(value - cutoff) < 1e-4 * cutoff))
        {
            return 0;
        }

        // The reference projects whole values, so it rounds in proportion to their size, not their spread.
        double Magnitude(DrawnVariable variable) => Math.Sqrt(variable.Curves.Select(limit =>
            limit.Rows(variable.Rows).Times(variable.Projection).SquaredNorm()) is var (lower, upper) ? lower + upper : 0);
        double smallest = inverse.Rank == 0 ? 1 : inverse.Eigenvalues[^inverse.Rank];
        // Dropped directions leak into kept ones in proportion to the gap between their eigenvalues.
        double gap = inverse.Rank == 0 || inverse.Rank == problem.Columns
            ? smallest
            : smallest - Math.Max(0, inverse.Eigenvalues[^(inverse.Rank + 1)]);
        double condition = Math.Max(largest, problem.Predictors.Max(Magnitude) * Math.Sqrt(Math.Max(largest, 0))) / gap;
        double allowed = 1e-10 * size + 200 * epsilon * (condition * size + Magnitude(problem.Response) * (1 + 1 / Math.Sqrt(smallest)));
        return difference == 0 ? 0 : difference / allowed;
    }
}
