namespace IntervalFda;

/// <summary>
/// Inference about the sampling of whole observations. Confidence intervals are on each <see cref="Term"/>.
/// </summary>
public sealed class BootstrapSummary
{
    internal BootstrapSummary(int replicates, double[] fits, double modelPValue, double[] pValues) =>
        (Replicates, Fits, ModelPValue, PValues) = (replicates, fits, modelPValue, pValues);

    /// <summary>R, the number of bootstrap samples, and of permutations.</summary>
    public int Replicates { get; }

    /// <summary>The permutation test of no effect of any predictor.</summary>
    public double ModelPValue { get; }

    /// <summary>For each predictor, the permutation test of no effect beyond the others'.</summary>
    public IReadOnlyList<double> PValues { get; }

    /// <summary>Each sample's <see cref="Estimate.Stacked"/>, row-major, one after another.</summary>
    internal double[] Fits { get; }
}

internal static class Bootstrap
{
    /// <summary>
    /// MCM's resamples for each bootstrap sample. Their noise widens an interval by about 1% at most.
    /// </summary>
    public const int Resamples = 64;

    public static BootstrapSummary Run(Design design, Recipe recipe, FitOptions options, Job job)
    {
        int replicates = options.Bootstrap;
        int columns = design.Data.Z.Lower.ColumnCount * recipe.Method.Equations()[0].Inputs.Length;
        int size = (columns * recipe.Tuning.Length + 2) * design.Metric.RowCount;
        Capacity.Require((double)replicates * size, "The bootstrap fits", "Ask for fewer (--bootstrap).");
        if (recipe.Penalty is null && !recipe.UsesComponents && 0.632 * design.Count < columns + 4)
        {
            job.Warn(
                $"A bootstrap sample has too few distinct curves for {columns} columns, so its confidence intervals " +
                "are unreliable. The tests hold. Lower the basis size (--basis-size).");
        }
        if (design.Periods is not null)
        {
            job.Warn(
                "The bootstrap and its tests treat curves as independent, and these follow each other in time: " +
                "read them with caution.");
        }

        var fits = new double[replicates * size];
        job.Stage(0, 0.8).Each(replicates, (r, inner) =>
        {
            var sample = design.Subset(Philox.Picks(options.Seed, Purpose.Bootstrap, r, 0, design.Count, design.Count));
            ulong seed = options.Seed + ((ulong)(r + 1) << 32);
            var estimate = Fitting.Refit(sample, recipe, seed, Math.Min(options.MostResamples, Resamples), inner);
            estimate.Stacked().ToRowMajorArray().CopyTo(fits, r * size);
            return r;
        });
        int[] all = Arrays.Indices(design.Predictors.Length);
        double[] pValues = job.Stage(0.8, 1).Each(all.Length + 1, (m, inner) =>
            PermutationTest.PValue(
                design, recipe.Method, m == all.Length ? all : [m], replicates, options.Seed, inner.Cancellation));
        return new(replicates, fits, pValues[^1], pValues[..^1]);
    }
}
