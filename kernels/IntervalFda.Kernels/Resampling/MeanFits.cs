namespace IntervalFda.Kernels;

/// <summary>Averages the fits of consecutive resamples. A mean is unproven if any of its resamples is.</summary>
/// <param name="Resamples">Count lanes for each of the means.</param>
/// <param name="Marks">1 for each of those that is unproven.</param>
/// <param name="Count">The resamples in a mean.</param>
/// <param name="Means">Receives the means.</param>
/// <param name="Unproven">Receives their marks.</param>
internal readonly record struct MeanFits<T>(
    LaneMatrix<T> Resamples, ArrayView<int> Marks, int Count, LaneMatrix<T> Means, ArrayView<int> Unproven) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Means.Rows * Means.Columns;

    public double Cost => Launch.Access * (2 * Count + 4);

    public void Run(int item, int lane)
    {
        int row = item / Means.Columns, column = item - row * Means.Columns, mark = 0;
        T sum = T.Zero;
        for (int resample = lane * Count; resample < (lane + 1) * Count; resample++)
        {
            sum += Resamples.Lane(resample)[row, column];
            mark |= Marks[resample];
        }
        Means.Lane(lane)[row, column] = sum / Real.Of<T>(Count);
        if (item == 0)
        {
            Unproven[lane] = mark;
        }
    }
}
