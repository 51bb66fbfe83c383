namespace IntervalFda.Kernels;

/// <summary>
/// Result = Addend + Left × Right, a 4 × 4 tile a thread. If Result is several times as tall as Left, the sum is dealt
/// out in that many parts, one below another, so that a long sum has many threads.
/// <see cref="SumRows{T}"/> adds them up.
/// </summary>
/// <param name="Left">m × n.</param>
/// <param name="Right">n × k.</param>
/// <param name="Addend">m × k.</param>
/// <param name="Result">(parts × m) × k.</param>
/// <param name="Above">How far above the diagonal entries are wanted: 0 for the lower triangle.</param>
internal readonly record struct Product<T>(
    LaneMatrix<T> Left, LaneMatrix<T> Right, LaneMatrix<T> Addend, LaneMatrix<T> Result, int Above = int.MaxValue)
    : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Tile = Quad.Length;

    public int Items => Parts * Down * Across;

    public double Cost => Tile * Tile * ((double)Left.Columns / Parts + 2 * Launch.Access);

    private int Parts => Result.Rows / Left.Rows;

    private int Down => Quad.Cover(Left.Rows);

    private int Across => Quad.Cover(Right.Columns);

    public void Run(int item, int lane)
    {
        int line = item / Across, part = line / Down, parts = Parts;
        int row = (line - part * Down) * Tile, column = (item - line * Across) * Tile;
        if (column - row > Above)
        {
            return;
        }

        FourColumns<T> left = Left.Lane(lane).Transposed.FourFrom(row), right = Right.Lane(lane).FourFrom(column);
        Quad<T> first = default, second = default, third = default, fourth = default;
        for (int n = part; n < Left.Columns; n += parts)
        {
            Quad<T> a = left.Read(n), b = right.Read(n);
            first = first.Plus(a.A, b);
            second = second.Plus(a.B, b);
            third = third.Plus(a.C, b);
            fourth = fourth.Plus(a.D, b);
        }

        LaneMatrix<T> addend = Addend.Lane(lane).ColumnRange(0, Result.Columns);
        LaneMatrix<T> result = Result.Lane(lane).RowRange(part * Left.Rows, Left.Rows);
        Write(first, addend, result, row, column);
        Write(second, addend, result, row + 1, column);
        Write(third, addend, result, row + 2, column);
        Write(fourth, addend, result, row + 3, column);
    }

    private static void Write(Quad<T> sums, LaneMatrix<T> addend, LaneMatrix<T> result, int row, int column)
    {
        if (row < result.Rows)
        {
            result.Write(row, column, sums.Plus(T.One, addend.Read(row, column)));
        }
    }
}
