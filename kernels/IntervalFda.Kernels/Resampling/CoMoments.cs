namespace IntervalFda.Kernels;

/// <summary>
/// Σ d[e] × d[e + offset] over a batch's fits, where d is a fit less the batch's mean. A lane is an entry e, and an
/// item is one offset of one part of the fits; <see cref="SumRows{T}"/> adds the parts up.
/// </summary>
/// <param name="Fits">The fits, one after another.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Size">The entries of one.</param>
/// <param name="Totals">The sum of the fits.</param>
/// <param name="Offsets">The offsets.</param>
/// <param name="Products">A row for each item.</param>
internal readonly record struct CoMoments(
    ArrayView<double> Fits, int Count, int Size, ArrayView<double> Totals, ArrayView<int> Offsets,
    LaneMatrix<double> Products) : IKernel
{
    public int Items => Products.Rows;

    public double Cost => 2 * Launch.Access * Count / Parts + 40;

    private int Parts => Products.Rows / Offsets.IntLength;

    public void Run(int item, int lane)
    {
        int part = item / Offsets.IntLength, other = lane + Offsets[item - part * Offsets.IntLength], parts = Parts;
        double sum = 0;
        if (other < Size)
        {
            double mean = Totals[lane] / Count, otherMean = Totals[other] / Count;
            for (int fit = part; fit < Count; fit += parts)
            {
                sum += (Fits[fit * Size + lane] - mean) * (Fits[fit * Size + other] - otherMean);
            }
        }
        Products.Lane(lane)[item, 0] = sum;
    }
}
