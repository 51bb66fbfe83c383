namespace IntervalFda.Kernels;

/// <summary>Writes out each fit: the p rows of B, then δc − (origin + δz)B for the two origins.</summary>
/// <param name="Slopes">B, p × K.</param>
/// <param name="Means">One row: δz, then δc.</param>
/// <param name="Origins">2 × p.</param>
/// <param name="Fits">(p + 2) × K.</param>
internal readonly record struct WholeFits(Batch Slopes, Batch Means, Batch Origins, Batch Fits) : IKernel
{
    public int Items => Fits.Rows * Fits.Columns;

    public double Cost => 8 * Launch.Access;

    public void Run(int item, int lane)
    {
        int row = item / Fits.Columns, column = item - row * Fits.Columns;
        Batch slopes = Slopes.Lane(lane);
        Fits.Lane(lane)[row, column] =
            row < slopes.Rows ? slopes[row, column] : Intercept(slopes, Means.Lane(lane), row - slopes.Rows, column);
    }

    private double Intercept(Batch slopes, Batch means, int side, int column)
    {
        double intercept = means[0, slopes.Rows + column];
        for (int r = 0; r < slopes.Rows; r++)
        {
            intercept -= (Origins[side, r] + means[0, r]) * slopes[r, column];
        }
        return intercept;
    }
}
