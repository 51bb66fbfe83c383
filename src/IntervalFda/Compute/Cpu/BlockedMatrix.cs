using System.Numerics;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// A matrix with a row a point, cut into blocks of the four points that one Philox counter draws. A block keeps only
/// the columns from its first to its last that is not zero: for cubic B-splines four, or five if it holds a knot.
/// </summary>
internal readonly unsafe struct BlockedMatrix<TReal> where TReal : unmanaged, INumber<TReal>
{
    public const int Points = 4;

    public readonly int Blocks;

    /// <summary>Each block's first column and its number of columns, which is at least 1.</summary>
    public readonly (int First, int Count)* Spans;

    /// <summary>Block after block and column after column, with zeros past the last point.</summary>
    public readonly TReal* Entries;

    /// <summary>The columns of all blocks together.</summary>
    public readonly long Columns;

    public BlockedMatrix(Matrix matrix, Arena arena)
    {
        Blocks = (matrix.RowCount + Points - 1) / Points;
        Spans = arena.Take<(int, int)>(Blocks);
        Entries = arena.Take<TReal>((long)Blocks * Points * matrix.ColumnCount);
        for (int block = 0; block < Blocks; block++)
        {
            int row = block * Points, rows = Math.Min(Points, matrix.RowCount - row);
            int first = 0, last = matrix.ColumnCount - 1;
            while (first < last && IsZero(matrix.ColumnSpan(first).Slice(row, rows)))
            {
                first++;
            }
            while (first < last && IsZero(matrix.ColumnSpan(last).Slice(row, rows)))
            {
                last--;
            }
            Spans[block] = (first, last + 1 - first);
            for (int k = first; k <= last; k++, Columns++)
            {
                for (int j = 0; j < rows; j++)
                {
                    Entries[Points * Columns + j] = TReal.CreateTruncating(matrix.At(row + j, k));
                }
            }
        }
    }

    private static bool IsZero(Span<double> values)
    {
        foreach (double value in values)
        {
            if (value != 0)
            {
                return false;
            }
        }
        return true;
    }
}
