namespace IntervalFda.Kernels;

/// <summary>Writes out each fit: the p rows of B, then δc − (origin + δz)B for the two origins.</summary>
/// <param name="Slopes">B, p × K.</param>
/// <param name="Means">One row: δz, then δc.</param>
/// <param name="Origins">2 × p.</param>
/// <param name="Fits">(p + 2) × K.</param>
internal readonly record struct WholeFits<T>(
    LaneMatrix<T> Slopes, LaneMatrix<T> Means, LaneMatrix<T> Origins, LaneMatrix<T> Fits) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Fits.Rows * Fits.Columns;

    public double Cost => 8 * Launch.Access;

    public void Run(int item, int lane)
    {
        int row = item / Fits.Columns, column = item - row * Fits.Columns;
        LaneMatrix<T> slopes = Slopes.Lane(lane);
        Fits.Lane(lane)[row, column] =
            row < slopes.Rows ? slopes[row, column] : Intercept(slopes, Means.Lane(lane), row - slopes.Rows, column);
    }

    private T Intercept(LaneMatrix<T> slopes, LaneMatrix<T> means, int side, int column)
    {
        T intercept = means[0, slopes.Rows + column];
        for (int r = 0; r < slopes.Rows; r++)
        {
            intercept -= (Origins[side, r] + means[0, r]) * slopes[r, column];
        }
        return intercept;
    }
}
