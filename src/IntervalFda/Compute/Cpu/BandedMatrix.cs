using System.Numerics;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>A row-major copy of a matrix, with the span of each row that is not zero.</summary>
internal sealed class BandedMatrix<TReal> where TReal : unmanaged, INumber<TReal>
{
    public BandedMatrix(Matrix matrix, Arena arena)
    {
        Entries = arena.Take<TReal>(matrix.RowCount, matrix.ColumnCount);
        (Starts, Ends) = (new int[matrix.RowCount], new int[matrix.RowCount]);
        for (int k = 0; k < matrix.ColumnCount; k++)
        {
            Span<double> column = matrix.ColumnSpan(k);
            for (int j = 0; j < column.Length; j++)
            {
                if (column[j] != 0)
                {
                    Entries[j, k] = TReal.CreateTruncating(column[j]);
                    Starts[j] = Ends[j] == 0 ? k : Starts[j];
                    Ends[j] = k + 1;
                }
            }
        }
    }

    public View<TReal> Entries { get; }

    /// <summary>Each row's first column that is not zero.</summary>
    public int[] Starts { get; }

    /// <summary>The column after each row's last that is not zero.</summary>
    public int[] Ends { get; }
}
