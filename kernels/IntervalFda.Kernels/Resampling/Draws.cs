namespace IntervalFda.Kernels;

/// <summary>One variable's <see cref="PairDraws{T}"/>, two curves and one panel a thread.</summary>
/// <param name="Key">The seed and the first resample.</param>
/// <param name="Variable">What is drawn.</param>
/// <param name="Panels">Its panels.</param>
/// <param name="MostBlocks">The blocks of the longest.</param>
/// <param name="Sums">A row for each curve, with the panels' columns side by side.</param>
internal readonly record struct Draws<T>(
    DrawKey Key, Intervals<T> Variable, ArrayView<Panel> Panels, int MostBlocks, LaneMatrix<T> Sums) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Pairs * Panels.IntLength;

    public double Cost => 2 * (12.0 * Panel.PointsInBlock * MostBlocks + Launch.Access * Panel.Columns);

    private int Pairs => (Sums.Rows + 1) >> 1;

    public void Run(int item, int lane) => Store(item, lane, Pair(item, lane).Sum());

    public PairDraws<T> Pair(int item, int lane) => new(Key, lane, Variable, item % Pairs, Panels[item / Pairs]);

    public void Store(int item, int lane, PairSums<T> pair)
    {
        LaneMatrix<T> sums = Sums.Lane(lane);
        int curve = 2 * (item % Pairs), column = Panel.Columns * (item / Pairs);
        sums.Write(curve, column, pair.FirstLeft);
        sums.Write(curve, column + Quad.Length, pair.FirstRight);
        if (curve + 1 < sums.Rows)
        {
            sums.Write(curve + 1, column, pair.SecondLeft);
            sums.Write(curve + 1, column + Quad.Length, pair.SecondRight);
        }
    }
}
