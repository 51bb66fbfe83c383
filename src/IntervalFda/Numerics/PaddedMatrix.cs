using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace IntervalFda.Numerics;

/// <summary>
/// A row-major matrix with room for whole tiles past its edges, so that its products have no remainders. They run on
/// the calling thread, and give each entry the same bits wherever it lies in a tile.
/// </summary>
internal sealed class PaddedMatrix
{
    private const int TileRows = 4, CacheLine = 8;

    private readonly double[] values;
    private readonly int stride;

    public PaddedMatrix(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        // With an odd number of lines in a row, a column's entries fall in every set of the cache.
        stride = RoundUp(RoundUp(columns, TileColumns) + TileColumns, CacheLine) | CacheLine;
        values = new double[RoundUp(rows, TileRows) * stride];
    }

    public int Rows { get; }

    public int Columns { get; }

    public Span<double> Flat => values;

    private static int TileColumns => 3 * Doubles.Count;

    public static PaddedMatrix Of(Matrix matrix)
    {
        var padded = new PaddedMatrix(matrix.RowCount, matrix.ColumnCount);
        for (int i = 0; i < matrix.RowCount; i++)
        {
            matrix.Row(i).ToArray().CopyTo(padded.Row(i));
        }
        return padded;
    }

    public Span<double> Row(int row) => values.AsSpan(row * stride, Columns);

    /// <summary>Copies the upper triangle, and what lies below it in the diagonal's tiles.</summary>
    public void CopyUpper(PaddedMatrix source)
    {
        for (int row = 0; row < values.Length / stride; row++)
        {
            int column = Math.Min(row / TileColumns * TileColumns, stride), start = row * stride + column;
            source.values.AsSpan(start, stride - column).CopyTo(values.AsSpan(start));
        }
    }

    /// <summary>Adds WᵀW to the upper triangle, where W is the other matrix's first rows.</summary>
    public void AddSquare(PaddedMatrix other, int rows) => AddSquare(other, 0, rows, 0, 0, Rows, 1);

    public void MirrorUpper()
    {
        for (int row = 1; row < Rows; row++)
        {
            for (int column = 0; column < row; column++)
            {
                At(row, column) = At(column, row);
            }
        }
    }

    /// <summary>Adds leftᵀ × right over a range of their rows. Left may have more columns than this has rows.</summary>
    public void AddProduct(PaddedMatrix left, PaddedMatrix right, int firstRow, int rows)
    {
        for (int j = 0; j < Columns; j += TileColumns)
        {
            for (int i = 0; i < Rows; i += TileRows)
            {
                AddTile(ref At(i, j), ref left.At(firstRow, i), left.stride, ref right.At(firstRow, j), right.stride,
                    rows, 1);
            }
        }
    }

    /// <summary>Takes WᵀW from the upper triangle, where W is the other matrix from a column on.</summary>
    public void SubtractSquare(PaddedMatrix other, int firstColumn) =>
        AddSquare(other, 0, other.Rows, firstColumn, 0, Rows, -1);

    /// <summary>
    /// Cholesky's method on the leading rows: their upper triangle A becomes U with UᵀU = A, and the columns B beside
    /// it become U⁻ᵀB. Whatever is below the diagonal, or in later rows, is spoilt.
    /// </summary>
    public void Factor(int rows) => Factor(0, rows);

    private static int RoundUp(int count, int step) => (count + step - 1) / step * step;

    private ref double At(int row, int column) => ref values[row * stride + column];

    /// <summary>Halving leaves nearly all of the work to products, whose operands then stay in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(int from, int until)
    {
        if (until - from > TileRows)
        {
            int middle = from + RoundUp((until - from) / 2, TileRows);
            Factor(from, middle);
            AddSquare(this, from, middle - from, 0, middle, until, -1);
            Factor(middle, until);
            return;
        }
        for (int row = from; row < until; row++)
        {
            var rest = Row(row)[row..];
            for (int above = from; above < row; above++)
            {
                Spans.AddScaled(Row(above)[row..], -At(above, row), rest);
            }
            Spans.Scale(rest, 1 / Math.Sqrt(rest[0]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSquare(PaddedMatrix w, int firstRow, int depth, int firstColumn, int from, int until, double sign)
    {
        for (int j = from / TileColumns * TileColumns; j < Columns; j += TileColumns)
        {
            for (int i = from; i < Math.Min(until, j + TileColumns); i += TileRows)
            {
                AddTile(ref At(i, j), ref w.At(firstRow, firstColumn + i), w.stride,
                    ref w.At(firstRow, firstColumn + j), w.stride, depth, sign);
            }
        }
    }

    /// <summary>
    /// Twelve sums, three vectors and a broadcast fill the sixteen registers of AVX2, so it is kept apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddTile(
        ref double target, ref double left, int leftStride, ref double right, int rightStride, int depth, double sign)
    {
        TileRow first = default, second = default, third = default, fourth = default;
        for (nint k = 0; k < depth; k++)
        {
            ref double factors = ref Unsafe.Add(ref left, k * leftStride);
            var row = TileRow.Load(ref Unsafe.Add(ref right, k * rightStride));
            first = first.Plus(row, factors);
            second = second.Plus(row, Unsafe.Add(ref factors, 1));
            third = third.Plus(row, Unsafe.Add(ref factors, 2));
            fourth = fourth.Plus(row, Unsafe.Add(ref factors, 3));
        }
        first.AddTo(ref target, sign);
        second.AddTo(ref Unsafe.Add(ref target, stride), sign);
        third.AddTo(ref Unsafe.Add(ref target, 2 * stride), sign);
        fourth.AddTo(ref Unsafe.Add(ref target, 3 * stride), sign);
    }

    private readonly struct TileRow(Doubles a, Doubles b, Doubles c)
    {
        private readonly Doubles a = a, b = b, c = c;

        private static nuint Width => (nuint)Doubles.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileRow Load(ref double start) =>
            new(Simd.LoadUnsafe(ref start), Simd.LoadUnsafe(ref start, Width), Simd.LoadUnsafe(ref start, 2 * Width));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TileRow Plus(TileRow row, double factor)
        {
            var factors = new Doubles(factor);
            return new(
                Simd.MultiplyAddEstimate(row.a, factors, a),
                Simd.MultiplyAddEstimate(row.b, factors, b),
                Simd.MultiplyAddEstimate(row.c, factors, c));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(ref double start, double sign)
        {
            var sum = Load(ref start).Plus(this, sign);
            Simd.StoreUnsafe(sum.a, ref start);
            Simd.StoreUnsafe(sum.b, ref start, Width);
            Simd.StoreUnsafe(sum.c, ref start, 2 * Width);
        }
    }
}
