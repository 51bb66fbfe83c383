using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IntervalFda.Numerics;

/// <summary>Curves are rows of a rectangular array; these view and copy them.</summary>
internal static class Arrays
{
    public static Span<double> Flat(this double[,] array) => MemoryMarshal.CreateSpan(
        ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(array)), array.Length);

    public static Span<double> Row(this double[,] array, int row) =>
        array.Flat().Slice(row * array.GetLength(1), array.GetLength(1));

    public static double[,] Rows(this double[,] array, IReadOnlyList<int> rows)
    {
        var result = new double[rows.Count, array.GetLength(1)];
        for (int i = 0; i < rows.Count; i++)
        {
            array.Row(rows[i]).CopyTo(result.Row(i));
        }
        return result;
    }

    public static double[,] Create(int rows, int columns, Func<int, int, double> value)
    {
        var result = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i, j] = value(i, j);
            }
        }
        return result;
    }

    public static double[,] Map(this double[,] array, Func<double, double> map) =>
        Create(array.GetLength(0), array.GetLength(1), (i, j) => map(array[i, j]));

    public static double[,] Minus(this double[,] left, double[,] right)
    {
        var result = (double[,])left.Clone();
        Spans.AddScaled(right.Flat(), -1, result.Flat());
        return result;
    }

    public static double[,] PlusRow(this double[,] array, double[] row) =>
        Create(array.GetLength(0), row.Length, (i, j) => array[i, j] + row[j]);

    public static double[,] MinusRow(this double[,] array, double[] row) =>
        Create(array.GetLength(0), row.Length, (i, j) => array[i, j] - row[j]);

    /// <summary>0, 1, …, count − 1.</summary>
    public static int[] Indices(int count)
    {
        var indices = new int[count];
        for (int i = 0; i < count; i++)
        {
            indices[i] = i;
        }
        return indices;
    }
}
