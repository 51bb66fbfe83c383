namespace IntervalFda.Compute;

/// <summary>The size of a job, by which `auto` judges whether a GPU repays its start-up.</summary>
internal readonly record struct Workload(double Draws, double MultiplyAdds)
{
    /// <summary>Whether single precision is asked for.</summary>
    public bool IsSingle { get; init; }

    /// <summary>The points are those of one curve, summed over all variables.</summary>
    public static Workload OfResamples(
        double resamples, double curves, double points, double columns, double responseSize)
    {
        double order = Math.Min(curves, columns), all = columns + responseSize;
        double projection = curves * (4 * points + all * responseSize);
        double normal = curves * columns * (order / 2 + responseSize);
        double solve = order * order * (order / 3 + responseSize);
        return new(resamples * curves * points, resamples * (projection + normal + solve));
    }

    /// <summary>Both limits. Selecting a quantile is counted as 8 multiply-adds a replicate.</summary>
    public static Workload OfBands(double replicates, double curves, double points, double fitSize) =>
        new(0, 2 * replicates * curves * (fitSize + 12 * points));
}
