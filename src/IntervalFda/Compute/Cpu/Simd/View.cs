using System.Runtime.CompilerServices;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>A matrix in an <see cref="Arena"/>, unchecked. The steps are in entries.</summary>
internal readonly unsafe struct View<T>(T* start, nint down, nint across = 1) where T : unmanaged
{
    public readonly T* Start = start;
    public readonly nint Down = down, Across = across;

    public View<T> Transposed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Start, Across, Down);
    }

    public ref T this[nint row, nint column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Start[row * Down + column * Across];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(nint row) => Start + row * Down;

    /// <summary>The part whose first entry is the given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public View<T> From(nint row, nint column) => new(Start + row * Down + column * Across, Down, Across);
}
