using ILGPU;
using ILGPU.Runtime;

namespace IntervalFda.Gpu;

/// <summary>Gives out arrays of zeros.</summary>
internal interface IDeviceArrays
{
    ArrayView<T> Zeros<T>(long length)
        where T : unmanaged;
}

/// <summary>Gives out no memory, and counts the bytes that were asked for.</summary>
internal sealed class ByteCounter : IDeviceArrays
{
    public double Bytes { get; private set; }

    public ArrayView<T> Zeros<T>(long length)
        where T : unmanaged
    {
        Bytes += (double)length * Interop.SizeOf<T>();
        return default;
    }
}

/// <summary>Buffers on a device that are given back together.</summary>
internal sealed class DeviceMemory(ComputeDevice device) : IDeviceArrays, IDisposable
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
    public LaneMatrix<T> Zero<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => LaneMatrix.Constant(Zeros<T>(1));

    public ArrayView<T> Upload<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var view = Zeros<T>(values.Length);
        device.Write(values, view);
        return view;
    }

    public LaneMatrix<T> Upload<T>(Matrix matrix)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        LaneMatrix.Common(Upload<T>(DeviceArrays.Rounded<T>(matrix)), matrix.RowCount, matrix.ColumnCount);

    public BandedBasis<T> UploadBanded<T>(Matrix values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (first, band, strips) = DeviceArrays.Banded<T>(values);
        return new(Upload<int>(first), Upload<Quad<T>>(band), strips);
    }

    public void Dispose()
    {
        buffers.ForEach(device.Free);
        buffers.Clear();
    }
}
