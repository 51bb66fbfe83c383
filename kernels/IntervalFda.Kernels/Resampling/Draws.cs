using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>One strip of one variable's <see cref="PairDraws{T, TSums}"/>, two curves a thread.</summary>
/// <param name="Key">The seed and the first resample.</param>
/// <param name="Variable">What is drawn.</param>
/// <param name="Strip">Strip 0 sets the sums, and others add to them.</param>
/// <param name="Sums">N × K.</param>
internal readonly record struct Draws<T>(DrawKey Key, Intervals<T> Variable, int Strip, LaneMatrix<T> Sums) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => (Sums.Rows + 1) >> 1;

    public double Cost => 2 * (8.0 * Variable.Basis.Rows + Launch.Access * Sums.Columns);

    public void Run(int item, int lane) => Pair(item, lane).Run();

    public PairDraws<T, StoredSums> Pair(int item, int lane)
    {
        int curve = 2 * item, curves = XMath.Min(2, Sums.Rows - curve);
        return new(Key, lane, Variable, curve, Strip, new(Sums.Lane(lane).RowRange(curve, curves), Strip));
    }

    /// <summary>The rows of two curves, or of a last odd one.</summary>
    public readonly record struct StoredSums(LaneMatrix<T> Rows, int Strip) : IPairSums<T>
    {
        public int Columns => Rows.Columns;

        public void Take(int column, T first, T second)
        {
            Store(0, column, first);
            if (Rows.Rows > 1)
            {
                Store(1, column, second);
            }
        }

        private void Store(int row, int column, T sum) =>
            Rows[row, column] = Strip == 0 ? sum : Rows[row, column] + sum;
    }
}
