using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>The fast estimator's control variate, which the library defines; empty if there is none.</summary>
/// <param name="MinusBaseline">−B₀, p × K.</param>
/// <param name="Inverse">G⁺, p × p.</param>
internal readonly record struct Control<T>(LaneMatrix<T> MinusBaseline, LaneMatrix<T> Inverse)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool IsUsed => Inverse.Rows > 0;
}

/// <summary>r = h − AB₀, four entries of a row a thread.</summary>
/// <param name="System">The lower triangle of A, and below it hᵀ.</param>
/// <param name="MinusBaseline">−B₀.</param>
/// <param name="Residual">Receives r, p × K.</param>
internal readonly record struct ControlResidual<T>(
    LaneMatrix<T> System, LaneMatrix<T> MinusBaseline, LaneMatrix<T> Residual) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Residual.Rows * Quad.Cover(Residual.Columns);

    public double Cost => 2 * Launch.Access * Residual.Rows;

    public void Run(int item, int lane)
    {
        int quad = item / Residual.Rows, row = item - quad * Residual.Rows, column = Quad.Length * quad;
        LaneMatrix<T> system = System.Lane(lane);
        Quad<T> sums = system.RowRange(Residual.Rows, Residual.Columns).Transposed.Read(row, column);
        for (int j = 0; j < Residual.Rows; j++)
        {
            sums = sums.Plus(system[XMath.Max(row, j), XMath.Min(row, j)], MinusBaseline.Read(j, column));
        }
        Residual.Lane(lane).Write(row, column, sums);
    }
}

/// <summary>
/// Takes G⁺r from the slopes, and changes δc so that <see cref="WholeFits{T}"/> gives the right intercepts. A thread
/// takes a column.
/// </summary>
/// <param name="Correction">G⁺r.</param>
/// <param name="MinusBaseline">−B₀.</param>
/// <param name="Means">One row: δz, then δc.</param>
/// <param name="Slopes">B.</param>
internal readonly record struct ControlledSlopes<T>(
    LaneMatrix<T> Correction, LaneMatrix<T> MinusBaseline, LaneMatrix<T> Means, LaneMatrix<T> Slopes) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Slopes.Columns;

    public double Cost => 4 * Launch.Access * Slopes.Rows;

    public void Run(int item, int lane)
    {
        LaneMatrix<T> correction = Correction.Lane(lane), means = Means.Lane(lane), slopes = Slopes.Lane(lane);
        T shift = T.Zero;
        for (int j = 0; j < slopes.Rows; j++)
        {
            slopes[j, item] -= correction[j, item];
            shift += means[0, j] * (correction[j, item] + MinusBaseline[j, item]);
        }
        means[0, slopes.Rows + item] -= shift;
    }
}
