namespace IntervalFda.Kernels;

/// <summary>Puts the fits that the host has made in the places of those that the device could not prove.</summary>
/// <param name="Fits">Lane n goes to lane Places[n].</param>
/// <param name="Places">One for each lane.</param>
/// <param name="Batch">The batch's fits.</param>
internal readonly record struct Scatter(LaneMatrix<double> Fits, ArrayView<int> Places, LaneMatrix<double> Batch)
    : IKernel
{
    public int Items => Fits.Rows * Fits.Columns;

    public double Cost => 8 * Launch.Access;

    public void Run(int item, int lane)
    {
        int row = item / Fits.Columns, column = item - row * Fits.Columns;
        Batch.Lane(Places[lane])[row, column] = Fits.Lane(lane)[row, column];
    }
}
