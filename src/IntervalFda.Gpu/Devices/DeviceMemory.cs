using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;

namespace IntervalFda.Gpu;

/// <summary>Buffers on a device that are released together.</summary>
internal sealed class DeviceMemory(ComputeDevice device) : IDisposable
{
    private readonly List<MemoryBuffer> buffers = [];

    public ArrayView<T> Zeros<T>(long length)
        where T : unmanaged
    {
        var buffer = device.Allocate<T>(length);
        buffers.Add(buffer);
        return buffer.View;
    }

    /// <summary>0 in every entry: the addend of a plain product or sum.</summary>
    public Batch Zero() => Batch.Constant(Zeros<double>(1));

    public ArrayView<T> Upload<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var view = Zeros<T>(values.Length);
        device.Write(values, view);
        return view;
    }

    public Batch Upload(Matrix matrix) =>
        Batch.Shared(Upload<double>(matrix.Flat()), matrix.RowCount, matrix.ColumnCount);

    public ArrayView<Quad> UploadQuads(double[,] values) =>
        Upload<Quad>(MemoryMarshal.Cast<double, Quad>(values.Flat()));

    /// <summary>Finds the band of Φ, whatever the kind of basis.</summary>
    public BandedBasis UploadBanded(Matrix values)
    {
        int rows = values.RowCount, size = values.ColumnCount, width = 1;
        var first = new int[Quad.Cover(rows) * Quad.Length];
        for (int j = rows - 1, later = size - 1; j >= 0; later = first[j--])
        {
            int start = 0, end = size;
            for (; start < later && values.At(j, start) == 0; start++) { }
            for (; end > start && values.At(j, end - 1) == 0; end--) { }
            (first[j], width) = (start, Math.Max(width, end - start));
        }
        first.AsSpan(rows).Fill(first[rows - 1]);

        double At(int j, int k) => j < rows && first[j] + k < size ? values.At(j, first[j] + k) : 0;
        var band = Arrays.Create(Quad.Cover(width), first.Length * Quad.Length,
            (strip, n) => At(n / Quad.Length, strip * Quad.Length + n % Quad.Length));
        return new(Upload<int>(first), UploadQuads(band), Quad.Cover(width));
    }

    public void Dispose()
    {
        buffers.ForEach(device.Free);
        buffers.Clear();
    }
}
