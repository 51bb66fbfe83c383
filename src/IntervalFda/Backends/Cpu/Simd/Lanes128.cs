using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda;

/// <summary>Arm's NEON, SSE2, or any other 128-bit SIMD.</summary>
internal unsafe struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private Vector128<double> v = value;

    public static int Count => 2;

    public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x.v + y.v);

    public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x.v - y.v);

    public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x.v * y.v);

    public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x.v / y.v);

    public static Lanes128 operator ^(Lanes128 x, Lanes128 y) => new((x.v.AsUInt64() ^ y.v.AsUInt64()).AsDouble());

    public static Lanes128 All(double value) => new(Vector128.Create(value));

    public static Lanes128 AllBits(ulong bits) => new(Vector128.Create(bits).AsDouble());

    public static void AddProduct(ref Lanes128 sum, Lanes128 x, Lanes128 y) =>
        sum.v = Vector128.MultiplyAddEstimate(x.v, y.v, sum.v);

    public static Lanes128 Min(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x.v, y.v));

    public static Lanes128 Sqrt(Lanes128 x) => new(Vector128.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfAbove(Lanes128 x, Lanes128 bound, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes128 x, Lanes128 bound) => Vector128.GreaterThanAny(x.v, bound.v);

    public static double Sum(Lanes128 x) => Vector128.Sum(x.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Mix(Lanes128 product, Lanes128 word) => new(((
        Sse2.IsSupported ? Sse2.Shuffle(product.v.AsUInt32(), Words.Swap).AsUInt64() : product.v.AsUInt64() >> 32)
        ^ word.v.AsUInt64()).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyWords(Lanes128 x, Lanes128 y) => new((
        Sse2.IsSupported ? Sse2.Multiply(x.v.AsUInt32(), y.v.AsUInt32())
        : AdvSimd.IsSupported ? AdvSimd.MultiplyWideningLower(
            AdvSimd.ExtractNarrowingLower(x.v.AsUInt64()), AdvSimd.ExtractNarrowingLower(y.v.AsUInt64()))
        : (x.v.AsUInt64() << 32 >> 32) * (y.v.AsUInt64() << 32 >> 32)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Centred(Lanes128 word) =>
        new((word.v & Vector128.Create(Words.Mask).AsDouble() | Vector128.Create(Words.Zero)) - Vector128.Create(Words.Middle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StoreBelow(Lanes128 x, Lanes128 bound, double* destination)
    {
        uint below = Vector128.LessThan(x.v, bound.v).ExtractMostSignificantBits();
        destination[0] = x.v[0];
        destination[below & 1] = x.v[1];
        return BitOperations.PopCount(below);
    }
}
