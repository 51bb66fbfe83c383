using ILGPU;
using ILGPU.Runtime;

namespace IntervalFda.Gpu;

/// <summary>
/// Buffers that were given back. The next split or bootstrap sample asks for the same sizes, and allocating stalls a
/// device.
/// </summary>
internal sealed class SpareBuffers
{
    private readonly Dictionary<(Type Buffer, long Length), Stack<MemoryBuffer>> spares = [];

    public long Bytes { get; private set; }

    public void Add(MemoryBuffer buffer)
    {
        var key = (buffer.GetType(), buffer.Length);
        spares.TryAdd(key, []);
        spares[key].Push(buffer);
        Bytes += buffer.LengthInBytes;
    }

    public MemoryBuffer1D<T, Stride1D.Dense>? Take<T>(long length)
        where T : unmanaged
    {
        var stack = spares.GetValueOrDefault((typeof(MemoryBuffer1D<T, Stride1D.Dense>), length));
        if (stack is null || !stack.TryPop(out var buffer))
        {
            return null;
        }
        Bytes -= buffer.LengthInBytes;
        return (MemoryBuffer1D<T, Stride1D.Dense>)buffer;
    }

    public void Release()
    {
        foreach (var buffer in spares.Values.SelectMany(stack => stack))
        {
            Releasing.Quietly(buffer);
        }
        spares.Clear();
        Bytes = 0;
    }
}
