using System.Runtime.CompilerServices;
using ILGPU.Runtime;

namespace IntervalFda.Kernels;

/// <summary>Reads and writes neighbouring numbers in shared memory with one instruction.</summary>
internal static class GroupMemory
{
    /// <summary>The bytes of the widest access.</summary>
    public const int Alignment = 16;

    /// <summary>The bytes after which the banks repeat.</summary>
    public const int BankBytes = 128;

    /// <summary>Four numbers, of which the first lies at a multiple of 16 bytes.</summary>
    public static ref Quad<T> QuadAt<T>(this ArrayView<T> numbers, int first)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        ref Unsafe.As<T, Quad<T>>(ref numbers.SubView(first, 1).AsAligned(Alignment)[0]);

    /// <summary>Two numbers, of which the first lies at an even place.</summary>
    public static ref Pair<T> PairAt<T>(this ArrayView<T> numbers, int first)
        where T : unmanaged =>
        ref Unsafe.As<T, Pair<T>>(ref numbers.SubView(first, 1).AsAligned(2 * Interop.SizeOf<T>())[0]);
}

/// <summary>A number for each of two curves.</summary>
internal readonly record struct Pair<T>(T First, T Second);
