namespace IntervalFda.Assembling;

/// <summary>A list that grows without copying, so that it never holds room for twice its content.</summary>
internal sealed class Chunks<T>
    where T : unmanaged
{
    private const int Shift = 15, Size = 1 << Shift;

    private T[][] chunks = new T[4][];
    private T[] last = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref chunks[index >> Shift][index & (Size - 1)];

    public void Add(T value)
    {
        int at = Count & (Size - 1);
        if (at == 0)
        {
            Grow();
        }
        last[at] = value;
        Count++;
    }

    private void Grow()
    {
        if (Count >> Shift == chunks.Length)
        {
            Array.Resize(ref chunks, 2 * chunks.Length);
        }
        chunks[Count >> Shift] = last = GC.AllocateUninitializedArray<T>(Size);
    }
}
