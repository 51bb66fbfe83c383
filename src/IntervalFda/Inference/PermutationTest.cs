namespace IntervalFda;

/// <summary>
/// Freedman and Lane's test, on the least-squares form of a method's equations: permute the residual curves of the
/// model without the tested predictors, and see how often adding those predictors then explains as much as it really
/// does.
/// </summary>
internal static class PermutationTest
{
    public static double PValue(
        Design design, Method method, int[] tested, int permutations, ulong seed, CancellationToken cancellation)
    {
        var equations = Array.ConvertAll(method.Equations(), equation =>
        {
            Matrix kept = Span(design, equation, [.. design.Blocks.Except(tested)]);
            Matrix full = Span(design, equation, design.Blocks);
            Matrix c = design.Centred.C.Part(equation.Response).Times(design.Metric);
            return new Nested(kept, full, c - kept.Times(kept.TransposeTimes(c)));
        });
        double total = equations.Sum(equation => equation.Residuals.SquaredNorm());

        // The share of what the smaller model leaves that the larger one explains, which orders fits as F does.
        double Explained(int[] order)
        {
            double smaller = 0, larger = 0;
            foreach (var (kept, full, residuals) in equations)
            {
                Matrix permuted = residuals.Rows(order);
                smaller += kept.TransposeTimes(permuted).SquaredNorm();
                larger += full.TransposeTimes(permuted).SquaredNorm();
            }
            return (larger - smaller) / (total - smaller);
        }

        double observed = Explained(Arrays.Indices(design.Count));
        var signal = design.Centred.C.Select(limit => limit.Times(design.Metric).SquaredNorm());
        if (total <= 1e-20 * (signal.Lower + signal.Upper) || !(observed > 1e-9))
        {
            return 1;
        }
        int asLarge = 0;
        for (int r = 0; r < permutations; r++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] order = Philox.Permutation(seed, Purpose.Permutations, r, 0, design.Count);
            asLarge += Explained(order) < observed - 1e-9 ? 0 : 1;
        }
        return (asLarge + 1.0) / (permutations + 1);
    }

    /// <summary>
    /// Orthonormal columns that span these predictors. A design that fits any response has no power, so where it would
    /// take over half of the degrees of freedom each block is cut to its leading principal components.
    /// </summary>
    private static Matrix Span(Design design, Equation equation, int[] predictors)
    {
        int half = (design.Count - 1) / 2, columns = design.Data.Z.Lower.ColumnCount * equation.Inputs.Length;
        int most = columns <= half ? columns : Math.Max(1, half / (design.Blocks.Length * equation.Inputs.Length));
        Matrix[] blocks = [.. predictors.SelectMany(
            m => equation.Inputs.Select(part => Leading(design.Predictors[m].Block.Part(part).Centred(), most)))];
        return blocks.Length == 0 ? Matrices.Zero(design.Count, 1) : Leading(Matrices.SideBySide(blocks), columns);
    }

    private static Matrix Leading(Matrix z, int most) =>
        z.Times(new GeneralisedInverse(z.TransposeTimes(z)).Whitener.Columns(0, Math.Min(most, z.ColumnCount)));

    private sealed record Nested(Matrix Kept, Matrix Full, Matrix Residuals);
}
