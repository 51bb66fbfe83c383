namespace IntervalFda.Kernels;

/// <summary>Turns fits of the whitened problem, in single precision, into the problem's own, in double.</summary>
/// <param name="Map">Multiplies a fit from the left.</param>
/// <param name="Starts">Each of its rows' first column that is not zero.</param>
/// <param name="Ends">The column after each row's last that is not zero.</param>
/// <param name="Whitened">The fits as they were made.</param>
/// <param name="Fits">Receives them.</param>
internal readonly record struct Restoration(
    LaneMatrix<double> Map, ArrayView<int> Starts, ArrayView<int> Ends, LaneMatrix<float> Whitened,
    LaneMatrix<double> Fits) : IKernel
{
    public int Items => Fits.Rows * Fits.Columns;

    public double Cost => 8 * Launch.Access;

    public void Run(int item, int lane)
    {
        int row = item / Fits.Columns, column = item - row * Fits.Columns;
        LaneMatrix<float> whitened = Whitened.Lane(lane);
        double sum = 0;
        for (int r = Starts[row], end = Ends[row]; r < end; r++)
        {
            sum += Map[row, r] * whitened[r, column];
        }
        Fits.Lane(lane)[row, column] = sum;
    }
}
