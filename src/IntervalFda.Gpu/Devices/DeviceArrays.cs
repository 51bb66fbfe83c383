using System.Runtime.InteropServices;

namespace IntervalFda.Gpu;

/// <summary>Lays the host's matrices out as the kernels read them, in floats or in doubles.</summary>
internal static class DeviceArrays
{
    /// <summary>Column after column.</summary>
    public static T[] Rounded<T>(Matrix matrix)
        where T : IFloatingPointIeee754<T> => Array.ConvertAll(matrix.Flat().ToArray(), T.CreateTruncating);

    /// <summary>The parts of a <see cref="BandedBasis{T}"/>. It finds the band, whatever the kind of basis.</summary>
    public static (int[] First, Quad<T>[] Values, int Strips) Banded<T>(Matrix values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int rows = values.RowCount, size = values.ColumnCount, width = 1;
        var first = new int[Quad.Cover(rows) * Quad.Length];
        for (int j = rows - 1; j >= 0; j--)
        {
            // No row may start after the row below it.
            int latest = j == rows - 1 ? size - 1 : first[j + 1], end = size;
            while (first[j] < latest && values.At(j, first[j]) == 0)
            {
                first[j]++;
            }
            while (end > first[j] && values.At(j, end - 1) == 0)
            {
                end--;
            }
            width = Math.Max(width, end - first[j]);
        }
        first.AsSpan(rows).Fill(first[rows - 1]);

        int strips = Quad.Cover(width);
        var band = new Quad<T>[strips * first.Length];
        for (int strip = 0; strip < strips; strip++)
        {
            for (int j = 0; j < rows; j++)
            {
                int column = first[j] + strip * Quad.Length;
                T At(int k) => T.CreateTruncating(column + k < size ? values.At(j, column + k) : 0);
                band[strip * first.Length + j] = new(At(0), At(1), At(2), At(3));
            }
        }
        return (first, band, strips);
    }

    /// <summary>Column after column, each padded with zeros to whole quads.</summary>
    public static Quad<T>[] InQuads<T>(Matrix matrix)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Matrix padded = matrix.Resize(Quad.Length * Quad.Cover(matrix.RowCount), matrix.ColumnCount);
        return MemoryMarshal.Cast<T, Quad<T>>(Rounded<T>(padded)).ToArray();
    }
}
