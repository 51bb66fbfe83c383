namespace IntervalFda.Kernels;

/// <summary>
/// Φ without its zeros: row j has Strips × 4 entries from column First[j], and First never decreases. The rows are
/// padded with zeros to a multiple of 4. A dense basis is the case where First is 0 throughout.
/// </summary>
/// <param name="First">One for each row.</param>
/// <param name="Values">Strip s of row j is at s × Rows + j.</param>
/// <param name="Strips">1 for B-splines up to order 4.</param>
internal readonly record struct BandedBasis<T>(ArrayView<int> First, ArrayView<Quad<T>> Values, int Strips)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Rows => First.IntLength;
}
