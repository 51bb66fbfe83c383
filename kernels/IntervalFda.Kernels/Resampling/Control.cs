namespace IntervalFda.Kernels;

/// <summary>
/// The two control variates, which the library defines; empty if there are none. With r = h − AB₀ and u = G⁺r, the
/// slopes lose a × u + b × (G⁺Au − M).
/// </summary>
/// <param name="MinusBaseline">−B₀, p × K.</param>
/// <param name="Inverse">G⁺, p × p.</param>
/// <param name="FirstWeight">a.</param>
/// <param name="SecondFactor">bG⁺.</param>
/// <param name="SecondAddend">−bM, p × K.</param>
internal readonly record struct Control<T>(
    LaneMatrix<T> MinusBaseline, LaneMatrix<T> Inverse, T FirstWeight, LaneMatrix<T> SecondFactor,
    LaneMatrix<T> SecondAddend)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool IsUsed => Inverse.Rows > 0;
}

/// <summary>
/// Takes the controls from the slopes, and changes δc so that <see cref="WholeFits{T}"/> gives the right intercepts. A
/// thread takes a column.
/// </summary>
/// <param name="Control">Its weights and baseline.</param>
/// <param name="First">u.</param>
/// <param name="Second">b × (G⁺Au − M).</param>
/// <param name="Means">One row: δz, then δc.</param>
/// <param name="Slopes">B.</param>
internal readonly record struct ControlledSlopes<T>(
    Control<T> Control, LaneMatrix<T> First, LaneMatrix<T> Second, LaneMatrix<T> Means, LaneMatrix<T> Slopes) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Slopes.Columns;

    public double Cost => 5 * Launch.Access * Slopes.Rows;

    public void Run(int item, int lane)
    {
        LaneMatrix<T> first = First.Lane(lane), second = Second.Lane(lane);
        LaneMatrix<T> means = Means.Lane(lane), slopes = Slopes.Lane(lane);
        T shift = T.Zero;
        for (int j = 0; j < slopes.Rows; j++)
        {
            T correction = Control.FirstWeight * first[j, item] + second[j, item];
            slopes[j, item] -= correction;
            shift += means[0, j] * (correction + Control.MinusBaseline[j, item]);
        }
        means[0, slopes.Rows + item] -= shift;
    }
}
