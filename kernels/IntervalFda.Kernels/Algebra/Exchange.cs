using ILGPU;

namespace IntervalFda.Kernels;

/// <summary>
/// Copies between lane Chosen[n] of a batch and lane n of a packed one, so that the few resamples that the host must
/// solve cross the bus together, and alone.
/// </summary>
internal readonly record struct Exchange(Batch Whole, ArrayView<int> Chosen, Batch Packed, int Direction) : IKernel
{
    public const int Pack = 0, Unpack = 1;

    public int Items => Whole.Rows * Whole.Columns;

    public double Cost => 8 * Launch.Access;

    public void Run(int item, int lane)
    {
        int row = item / Whole.Columns, column = item - row * Whole.Columns;
        Batch whole = Whole.Lane(Chosen[lane]), packed = Packed.Lane(lane);
        if (Direction == Pack)
        {
            packed[row, column] = whole[row, column];
        }
        else
        {
            whole[row, column] = packed[row, column];
        }
    }
}
