using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>A matrix for each lane, as strides into device memory. Slicing and transposing copy nothing.</summary>
internal readonly record struct LaneMatrix<T>(
    ArrayView<T> Values, int Offset, int Rows, int Columns,
    int RowStride, int ColumnStride, int LaneStride, int BlockStride)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public LaneMatrix<T> Transposed =>
        new(Values, Offset, Columns, Rows, ColumnStride, RowStride, LaneStride, BlockStride);

    /// <summary>An entry of the first lane; see <see cref="Lane"/>.</summary>
    public ref T this[int row, int column] => ref Values[Offset + row * RowStride + column * ColumnStride];

    public LaneMatrix<T> Lane(int lane)
    {
        int block = lane >> LaneMatrix.BlockBits, inBlock = lane & (LaneMatrix.Block - 1);
        return Moved(block * BlockStride + inBlock * LaneStride, Rows, Columns);
    }

    /// <summary>Four entries of a row. Past the edge it repeats the last, which keeps branches out of loops.</summary>
    public Quad<T> Read(int row, int column) => new(
        this[row, column], this[row, XMath.Min(column + 1, Columns - 1)],
        this[row, XMath.Min(column + 2, Columns - 1)], this[row, XMath.Min(column + 3, Columns - 1)]);

    /// <summary>The memory from an entry on.</summary>
    public ArrayView<T> From(int row, int column) => Values.SubView(Offset + row * RowStride + column * ColumnStride);

    /// <summary>The columns that <see cref="Read"/> would read, for a loop down them.</summary>
    public FourColumns<T> FourFrom(int column) => new(
        From(0, column), From(0, XMath.Min(column + 1, Columns - 1)),
        From(0, XMath.Min(column + 2, Columns - 1)), From(0, XMath.Min(column + 3, Columns - 1)), RowStride);

    /// <summary>Sets those of four entries of a row that lie within the matrix.</summary>
    public void Write(int row, int column, Quad<T> values)
    {
        Write(row, column, values.A);
        Write(row, column + 1, values.B);
        Write(row, column + 2, values.C);
        Write(row, column + 3, values.D);
    }

    public LaneMatrix<T> RowRange(int first, int count) => Moved(first * RowStride, count, Columns);

    public LaneMatrix<T> ColumnRange(int first, int count) => Moved(first * ColumnStride, Rows, count);

    public T Trace()
    {
        T trace = T.Zero;
        for (int i = 0; i < Columns; i++)
        {
            trace += this[i, i];
        }
        return trace;
    }

    private void Write(int row, int column, T value)
    {
        if (column < Columns)
        {
            this[row, column] = value;
        }
    }

    private LaneMatrix<T> Moved(int distance, int rows, int columns) =>
        new(Values, Offset + distance, rows, columns, RowStride, ColumnStride, LaneStride, BlockStride);
}

/// <summary>The ways in which lanes lie in memory.</summary>
internal static class LaneMatrix
{
    /// <summary>Eight lanes make a block: 32 or 64 bytes of one entry, which is a whole memory transaction.</summary>
    public const int BlockBits = 3, Block = 1 << BlockBits;

    /// <summary>The lanes, rounded up to whole blocks.</summary>
    public static int Padded(int lanes) => (lanes + Block - 1) & -Block;

    /// <summary>Column-major, with a block's lanes side by side in each entry, so that access is coalesced.</summary>
    public static LaneMatrix<T> Interleaved<T>(ArrayView<T> values, int rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(values, 0, rows, columns, Block, Block * rows, 1, Block * rows * columns);

    /// <summary>Row-major, one lane after another, as the host keeps fits.</summary>
    public static LaneMatrix<T> Stacked<T>(ArrayView<T> values, int rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(values, 0, rows, columns, columns, 1, rows * columns, Block * rows * columns);

    /// <summary>One column-major matrix that all lanes read.</summary>
    public static LaneMatrix<T> Common<T>(ArrayView<T> values, int rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T> => new(values, 0, rows, columns, 1, rows, 0, 0);

    /// <summary>A row-major table whose columns are the lanes, each of which sees a single column.</summary>
    public static LaneMatrix<T> Table<T>(ArrayView<T> values, int rows, int lanes)
        where T : unmanaged, IFloatingPointIeee754<T> => new(values, 0, rows, 1, lanes, 0, 1, Block);

    /// <summary>One number in every entry of a matrix of any size.</summary>
    public static LaneMatrix<T> Constant<T>(ArrayView<T> value)
        where T : unmanaged, IFloatingPointIeee754<T> => new(value, 0, 1, 1, 0, 0, 0, 0);
}
