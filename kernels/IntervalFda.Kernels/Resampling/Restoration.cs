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
    public int Items => Fits.Rows * Quad.Cover(Fits.Columns);

    public double Cost => 30 * Launch.Access;

    public void Run(int item, int lane)
    {
        int quads = Quad.Cover(Fits.Columns), row = item / quads, column = Quad.Length * (item - row * quads);
        FourColumns<float> whitened = Whitened.Lane(lane).FourFrom(column);
        Quad<double> sums = default;
        for (int r = Starts[row], end = Ends[row]; r < end; r++)
        {
            var (a, b, c, d) = whitened.Read(r);
            sums = sums.Plus(Map[row, r], new(a, b, c, d));
        }
        Fits.Lane(lane).Write(row, column, sums);
    }
}
