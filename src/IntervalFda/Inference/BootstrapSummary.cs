namespace IntervalFda;

/// <summary>
/// Inference about the sampling of whole observations. Confidence intervals are on each <see cref="Term"/>.
/// </summary>
public sealed class BootstrapSummary
{
    internal BootstrapSummary(int replicates, double[] fits, int predictors, double[] tests) =>
        (Replicates, Fits, Tests, PValues) = (replicates, fits, tests, tests[1..(1 + predictors)]);

    /// <summary>R, the number of bootstrap samples, and of permutations.</summary>
    public int Replicates { get; }

    /// <summary>The permutation test of no effect of any predictor.</summary>
    public double ModelPValue => Tests[0];

    /// <summary>
    /// For each predictor, the permutation test of no effect beyond the others', in any equation. It is 1, with a
    /// warning, where the others leave too few degrees of freedom.
    /// </summary>
    public IReadOnlyList<double> PValues { get; }

    /// <summary>Each sample's coefficients, row-major, one after another.</summary>
    internal double[] Fits { get; }

    /// <summary>The p-values of the model, each predictor, and each of slope.</summary>
    internal double[] Tests { get; }

    /// <summary>The same range of every fit, one after another.</summary>
    internal double[] Entries(int first, int count)
    {
        var entries = new double[Replicates * count];
        for (int r = 0; r < Replicates; r++)
        {
            Array.Copy(Fits, r * (Fits.Length / Replicates) + first, entries, r * count, count);
        }
        return entries;
    }
}
