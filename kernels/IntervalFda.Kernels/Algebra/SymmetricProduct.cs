using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>Result = Addend + Left × Right, four entries of a row a thread.</summary>
/// <param name="Left">A symmetric n × n matrix, of which only the lower triangle is read.</param>
/// <param name="Right">n × k.</param>
/// <param name="Addend">n × k.</param>
/// <param name="Result">n × k.</param>
internal readonly record struct SymmetricProduct<T>(
    LaneMatrix<T> Left, LaneMatrix<T> Right, LaneMatrix<T> Addend, LaneMatrix<T> Result) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Result.Rows * Quad.Cover(Result.Columns);

    public double Cost => 2 * Launch.Access * Result.Rows;

    public void Run(int item, int lane)
    {
        int quad = item / Result.Rows, row = item - quad * Result.Rows, column = Quad.Length * quad;
        LaneMatrix<T> left = Left.Lane(lane);
        FourColumns<T> right = Right.Lane(lane).FourFrom(column);
        Quad<T> sums = Addend.Lane(lane).ColumnRange(0, Result.Columns).Read(row, column);
        for (int j = 0; j < Result.Rows; j++)
        {
            sums = sums.Plus(left[XMath.Max(row, j), XMath.Min(row, j)], right.Read(j));
        }
        Result.Lane(lane).Write(row, column, sums);
    }
}
