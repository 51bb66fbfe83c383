namespace IntervalFda.Kernels;

/// <summary>
/// Centres N rows and reflects them onto the first N − 1, which keeps every cross-product of the centred columns. With
/// the dependent row gone, ZZᵀ can be of full rank when there are fewer curves than columns.
/// </summary>
/// <param name="Data">N × (p + K): Z, then C. The last row is left as it was.</param>
/// <param name="Sums">The columns' sums, in parts. A thread takes the rows of one part of one column.</param>
/// <param name="Means">Receives the columns' means, as one row.</param>
/// <param name="Reflection">1 / (1 + √N), the share of the centred last row that each other row gives up.</param>
internal readonly record struct Centring<T>(
    LaneMatrix<T> Data, LaneMatrix<T> Sums, LaneMatrix<T> Means, T Reflection) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Sums.Rows * Sums.Columns;

    public double Cost => Launch.Access * (Sums.Rows + 2.0 * Data.Rows / Sums.Rows);

    public void Run(int item, int lane)
    {
        int column = item / Sums.Rows, part = item - column * Sums.Rows, last = Data.Rows - 1;
        LaneMatrix<T> data = Data.Lane(lane), sums = Sums.Lane(lane);
        T total = T.Zero;
        for (int n = 0; n < sums.Rows; n++)
        {
            total += sums[n, column];
        }
        T mean = total / Real.Of<T>(data.Rows);
        T shift = mean + Reflection * (data[last, column] - mean);
        for (int row = part; row < last; row += sums.Rows)
        {
            data[row, column] -= shift;
        }
        if (part == 0)
        {
            Means.Lane(lane)[0, column] = mean;
        }
    }
}
