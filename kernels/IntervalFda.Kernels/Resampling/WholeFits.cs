namespace IntervalFda.Kernels;

/// <summary>
/// Writes out each fit: the p rows of B, then δc − (origin + δz)B for the two origins. A thread takes four entries of a
/// row.
/// </summary>
/// <param name="Slopes">B, p × K.</param>
/// <param name="Means">One row: δz, then δc.</param>
/// <param name="Origins">2 × p.</param>
/// <param name="Fits">(p + 2) × K.</param>
internal readonly record struct WholeFits<T>(
    LaneMatrix<T> Slopes, LaneMatrix<T> Means, LaneMatrix<T> Origins, LaneMatrix<T> Fits) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Fits.Rows * Quad.Cover(Fits.Columns);

    public double Cost => 20 * Launch.Access;

    public void Run(int item, int lane)
    {
        // The intercepts take long, and come first so that they fall to one warp.
        int quads = Quad.Cover(Fits.Columns), fromEnd = item / quads, row = Fits.Rows - 1 - fromEnd;
        int column = Quad.Length * (item - fromEnd * quads);
        FourColumns<T> slopes = Slopes.Lane(lane).FourFrom(column);
        Quad<T> entries =
            row < Slopes.Rows ? slopes.Read(row) : Intercepts(slopes, Means.Lane(lane), row - Slopes.Rows, column);
        Fits.Lane(lane).Write(row, column, entries);
    }

    private Quad<T> Intercepts(FourColumns<T> slopes, LaneMatrix<T> means, int side, int column)
    {
        Quad<T> intercepts = means.Read(0, Slopes.Rows + column);
        for (int r = 0; r < Slopes.Rows; r++)
        {
            intercepts = intercepts.Plus(-(Origins[side, r] + means[0, r]), slopes.Read(r));
        }
        return intercepts;
    }
}
