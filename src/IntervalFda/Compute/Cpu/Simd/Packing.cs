using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>The partition of quickselect, on lanes of doubles.</summary>
internal static unsafe class Packing
{
    /// <summary>
    /// Packs the lanes below the bound at the destination, and counts them. It may write a whole vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StoreBelow<T>(T x, T bound, double* destination) where T : unmanaged, ILanes<T> =>
        sizeof(T) == 64 ? StoreBelow(As<T, Vector512<double>>(x), As<T, Vector512<double>>(bound), destination)
        : sizeof(T) == 32 ? StoreBelow(As<T, Vector256<double>>(x), As<T, Vector256<double>>(bound), destination)
        : StoreBelow(As<T, Vector128<double>>(x), As<T, Vector128<double>>(bound), destination);

    private static TVector As<T, TVector>(T x) => Unsafe.BitCast<T, TVector>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StoreBelow(Vector512<double> x, Vector512<double> bound, double* destination)
    {
        if (!Avx512F.IsSupported)
        {
            int count = StoreBelow(x.GetLower(), bound.GetLower(), destination);
            return count + StoreBelow(x.GetUpper(), bound.GetUpper(), destination + count);
        }
        var below = Vector512.LessThan(x, bound);
        Avx512F.Compress(x, below, x).Store(destination);
        return BitOperations.PopCount(below.ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StoreBelow(Vector256<double> x, Vector256<double> bound, double* destination)
    {
        // For each of the 16 masks, the 32-bit halves of the lanes that it selects, one to a hexadecimal digit.
        ReadOnlySpan<uint> packings =
        [
            0, 0x10, 0x32, 0x3210, 0x54, 0x5410, 0x5432, 0x543210,
            0x76, 0x7610, 0x7632, 0x763210, 0x7654, 0x765410, 0x765432, 0x76543210,
        ];
        if (!Avx2.IsSupported)
        {
            int count = StoreBelow(x.GetLower(), bound.GetLower(), destination);
            return count + StoreBelow(x.GetUpper(), bound.GetUpper(), destination + count);
        }
        uint below = Vector256.LessThan(x, bound).ExtractMostSignificantBits();
        var order = Avx2.ShiftRightLogicalVariable(Vector256.Create(packings[(int)below]), Vector256<uint>.Indices * 4);
        Avx2.PermuteVar8x32(x.AsUInt32(), order).AsDouble().Store(destination);
        return BitOperations.PopCount(below);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StoreBelow(Vector128<double> x, Vector128<double> bound, double* destination)
    {
        uint below = Vector128.LessThan(x, bound).ExtractMostSignificantBits();
        destination[0] = x[0];
        destination[below & 1] = x[1];
        return BitOperations.PopCount(below);
    }
}
