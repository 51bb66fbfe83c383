using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// Result = Addend + Left × Right, a 4 × 4 tile a thread. If Result is several times as tall as Left, the sum is dealt
/// out in that many parts, one below another, so that a long sum has many threads; <see cref="Fold"/> adds them up.
/// </summary>
/// <param name="Left">m × n.</param>
/// <param name="Right">n × k.</param>
/// <param name="Addend">m × k.</param>
/// <param name="Result">(parts × m) × k.</param>
/// <param name="Above">How far above the diagonal entries are wanted: 0 for the lower triangle.</param>
internal readonly record struct Product(Batch Left, Batch Right, Batch Addend, Batch Result, int Above = int.MaxValue)
    : IKernel
{
    private const int Tile = Quad.Length;

    public int Items => Parts * Down * Across;

    public double Cost => Tile * Tile * ((double)Left.Columns / Parts + 2 * Launch.Access);

    private int Parts => Result.Rows / Left.Rows;

    private int Down => XMath.DivRoundUp(Left.Rows, Tile);

    private int Across => XMath.DivRoundUp(Right.Columns, Tile);

    public void Run(int item, int lane)
    {
        int line = item / Across, part = line / Down, parts = Parts;
        int row = (line - part * Down) * Tile, column = (item - line * Across) * Tile;
        if (column - row > Above)
        {
            return;
        }

        Batch left = Left.Lane(lane).Transposed, right = Right.Lane(lane);
        Quad first = default, second = default, third = default, fourth = default;
        for (int n = part; n < left.Rows; n += parts)
        {
            Quad a = Read(left, n, row), b = Read(right, n, column);
            first = first.Plus(a.A, b);
            second = second.Plus(a.B, b);
            third = third.Plus(a.C, b);
            fourth = fourth.Plus(a.D, b);
        }

        Batch addend = Addend.Lane(lane), result = Result.Lane(lane).RowRange(part * Left.Rows, Left.Rows);
        Write(first, addend, result, row, column);
        Write(second, addend, result, row + 1, column);
        Write(third, addend, result, row + 2, column);
        Write(fourth, addend, result, row + 3, column);
    }

    /// <summary>Past the edge it repeats the last column, which keeps branches out of the loop.</summary>
    private static Quad Read(Batch matrix, int row, int column)
    {
        int last = matrix.Columns - 1;
        return new(
            matrix[row, column], matrix[row, XMath.Min(column + 1, last)],
            matrix[row, XMath.Min(column + 2, last)], matrix[row, XMath.Min(column + 3, last)]);
    }

    private static void Write(Quad sums, Batch addend, Batch result, int row, int column)
    {
        int end = row < result.Rows ? XMath.Min(column + Tile, result.Columns) : column;
        for (; column < end; column++, sums = sums.Shifted())
        {
            result[row, column] = addend[row, column] + sums.A;
        }
    }
}
