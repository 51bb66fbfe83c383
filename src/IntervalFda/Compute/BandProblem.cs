namespace IntervalFda.Compute;

/// <summary>
/// The MCM band of one limit. Replicate b of curve i at point j is
/// Σᵣₖ design[i, r] × fit b[r, k] × Φ[j, k] + residuals[picks[b], j], and the band is two quantiles over b.
/// </summary>
/// <param name="Design">A row for each new curve, and a column for each row of a fit.</param>
/// <param name="Fits">
/// As many fits as picks, each row-major, one after another. Both limits pass the same array.
/// </param>
/// <param name="Values">Φ, J × K.</param>
/// <param name="Residuals">N × J training residuals plus the limit's mean curve, with no gaps.</param>
/// <param name="Picks">The residual curve of each replicate.</param>
/// <param name="Level">The quantiles are (1 ∓ level) / 2, of type 7.</param>
internal sealed record BandProblem(
    Matrix Design, double[] Fits, Matrix Values, double[,] Residuals, int[] Picks, double Level)
{
    public int Replicates => Picks.Length;

    /// <summary>
    /// Edge 0 (low) or 1 (high) is x[rank] + fraction × (x[rank + 1] − x[rank]) of the sorted replicates.
    /// </summary>
    public (int Rank, double Fraction) Position(int edge)
    {
        double position = (Replicates - 1) * (edge == 0 ? 1 - Level : 1 + Level) / 2;
        return ((int)position, position - (int)position);
    }
}
