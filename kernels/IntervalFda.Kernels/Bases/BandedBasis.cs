using ILGPU;

namespace IntervalFda.Kernels;

/// <summary>
/// Φ without its zeros: row j has Width entries from column First[j], and First never decreases. The width and the rows
/// are padded with zeros to multiples of 4. A dense basis is the case where First is 0 throughout.
/// </summary>
internal readonly record struct BandedBasis(ArrayView<int> First, ArrayView<double> Values, int Rows, int Width)
{
    /// <summary>The four entries of a row from column First[row] + offset.</summary>
    public Quad Strip(int row, int offset)
    {
        int at = row * Width + offset;
        return new(Values[at], Values[at + 1], Values[at + 2], Values[at + 3]);
    }
}
