namespace IntervalFda.Kernels;

/// <summary>Four columns of a matrix. Their addresses are found once, as ILGPU moves nothing out of a loop.</summary>
internal readonly record struct FourColumns<T>(
    ArrayView<T> A, ArrayView<T> B, ArrayView<T> C, ArrayView<T> D, int RowStride)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Quad<T> Read(int row)
    {
        int at = row * RowStride;
        return new(A[at], B[at], C[at], D[at]);
    }
}
