namespace IntervalFda.Kernels;

/// <summary>
/// Row i of Result, which has m rows, is that of Addend plus rows i, i + m, i + 2m, … of Source. The order of a sum is
/// fixed, so a device gives the same bits every time, which atomic additions would not.
/// </summary>
internal readonly record struct SumRows<T>(LaneMatrix<T> Source, LaneMatrix<T> Addend, LaneMatrix<T> Result) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Result.Rows * Result.Columns;

    public double Cost => Launch.Access * (2 + Source.Rows / Result.Rows);

    public void Run(int item, int lane)
    {
        int column = item / Result.Rows, row = item - column * Result.Rows;
        LaneMatrix<T> source = Source.Lane(lane);
        T sum = Addend.Lane(lane)[row, column];
        for (int n = row; n < source.Rows; n += Result.Rows)
        {
            sum += source[n, column];
        }
        Result.Lane(lane)[row, column] = sum;
    }
}
