using System.Runtime.InteropServices;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>One job's working memory: zeroed, aligned to cache lines, and freed together.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int Line = 64;
    private readonly List<nint> blocks = [];

    public static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    public T* Take<T>(long count) where T : unmanaged => (T*)TakeBytes(count * sizeof(T));

    /// <summary>
    /// A matrix with room for the tiles that overhang it. Its rows are an odd number of entries apart, so that a column
    /// spreads over all of the cache's sets.
    /// </summary>
    public View<T> Take<T>(int rows, int columns) where T : unmanaged
    {
        int down = (columns + Tiles.Columns - 1) | 1;
        return new(Take<T>((long)(rows + Tiles.Columns - 1) * down), down);
    }

    public void Dispose()
    {
        foreach (nint block in blocks)
        {
            NativeMemory.Free((void*)block);
        }
        blocks.Clear();
    }

    private nint TakeBytes(long bytes)
    {
        nint block = (nint)NativeMemory.AllocZeroed(checked((nuint)(bytes + 2 * Line)));
        lock (blocks)
        {
            blocks.Add(block);
        }
        return (block + Line) & -Line;
    }
}
