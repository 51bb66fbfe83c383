using ILGPU;
using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>A matrix for each lane, as strides into device memory. Slicing and transposing copy nothing.</summary>
internal readonly record struct Batch(
    ArrayView<double> Values, int Offset, int Rows, int Columns,
    int RowStride, int ColumnStride, int LaneStride, int BlockStride)
{
    /// <summary>Eight lanes make a block: 64 bytes of one entry, which is a whole memory transaction.</summary>
    public const int BlockBits = 3, Block = 1 << BlockBits;

    public Batch Transposed => new(Values, Offset, Columns, Rows, ColumnStride, RowStride, LaneStride, BlockStride);

    /// <summary>An entry of the first lane; see <see cref="Lane"/>.</summary>
    public ref double this[int row, int column] => ref Values[Offset + row * RowStride + column * ColumnStride];

    /// <summary>The blocks that hold this many lanes.</summary>
    public static int Blocks(int lanes) => (lanes + Block - 1) >> BlockBits;

    /// <summary>Column-major, with a block's lanes side by side in each entry, so that access is coalesced.</summary>
    public static Batch Interleaved(ArrayView<double> values, int rows, int columns) =>
        new(values, 0, rows, columns, Block, Block * rows, 1, Block * rows * columns);

    /// <summary>Row-major, one lane after another, as the host keeps fits.</summary>
    public static Batch Stacked(ArrayView<double> values, int rows, int columns) =>
        new(values, 0, rows, columns, columns, 1, rows * columns, Block * rows * columns);

    /// <summary>One column-major matrix that all lanes read.</summary>
    public static Batch Shared(ArrayView<double> values, int rows, int columns) =>
        new(values, 0, rows, columns, 1, rows, 0, 0);

    /// <summary>A row-major table whose columns are the lanes, each of which sees a single column.</summary>
    public static Batch Table(ArrayView<double> values, int rows, int lanes) =>
        new(values, 0, rows, 1, lanes, 0, 1, Block);

    /// <summary>One number in every entry of a matrix of any size.</summary>
    public static Batch Constant(ArrayView<double> value) => new(value, 0, 1, 1, 0, 0, 0, 0);

    public Batch Lane(int lane) =>
        Moved((lane >> BlockBits) * BlockStride + (lane & (Block - 1)) * LaneStride, Rows, Columns);

    /// <summary>Four entries of a row. Past the edge it repeats the last, which keeps branches out of loops.</summary>
    public Quad Read(int row, int column) => new(
        this[row, column], this[row, XMath.Min(column + 1, Columns - 1)],
        this[row, XMath.Min(column + 2, Columns - 1)], this[row, XMath.Min(column + 3, Columns - 1)]);

    /// <summary>Sets those of four entries of a row that lie within the matrix.</summary>
    public void Write(int row, int column, Quad values)
    {
        Write(row, column, values.A);
        Write(row, column + 1, values.B);
        Write(row, column + 2, values.C);
        Write(row, column + 3, values.D);
    }

    public Batch RowRange(int first, int count) => Moved(first * RowStride, count, Columns);

    public Batch ColumnRange(int first, int count) => Moved(first * ColumnStride, Rows, count);

    private void Write(int row, int column, double value)
    {
        if (column < Columns)
        {
            this[row, column] = value;
        }
    }

    private Batch Moved(int distance, int rows, int columns) =>
        new(Values, Offset + distance, rows, columns, RowStride, ColumnStride, LaneStride, BlockStride);
}
