using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Bare = System.Runtime.Intrinsics.Vector128<double>;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>Arm's NEON, SSE2, or any other 128-bit SIMD.</summary>
internal unsafe struct Lanes128(Bare value) : ILanes<Lanes128>
{
    private Bare v = value;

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

    public static void AddProduct(ref Lanes128 sum, Lanes128 x, Lanes128* y) =>
        sum.v = Vector128.MultiplyAddEstimate(x.v, y->v, sum.v);

    public static Lanes128 Min(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x.v, y.v));

    public static Lanes128 Sqrt(Lanes128 x) => new(Vector128.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfAbove(Lanes128 x, Lanes128 bound, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes128 x, Lanes128 bound) => Vector128.GreaterThanAny(x.v, bound.v);

    public static double Sum(Lanes128 x) => Vector128.Sum(x.v);

    public static Lanes128 MultiplyWords(Lanes128 x, Lanes128 y) => new(Multiply(x.v, y.v));

    public static Lanes128 Mix(Lanes128 product, Lanes128 word) => new(High(product.v) ^ word.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Mix(Lanes128 product, Lanes128 word, Lanes128 key) =>
        new(High(product.v) ^ (word.v ^ key.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Lanes128 c0, ref Lanes128 c1, ref Lanes128 c2, ref Lanes128 c3, Lanes128* key, Lanes128 m0, Lanes128 m1)
    {
        // The high half of a key is the round before's, so one xor with a product applies both.
        c0.v = Xor(Multiply(c0.v, m0.v), key[3].v);
        c2.v = Xor(Multiply(c2.v, m1.v), key[2].v);
        c1.v = Multiply(Xor(c1.v, High(c2.v)), m0.v);
        c3.v = Multiply(Xor(c3.v, High(c0.v)), m1.v);
        c2.v = Xor(c2.v, High(c3.v));
        c0.v = Xor(c0.v, High(c1.v));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(ref Lanes128 word, double* scale)
    {
        var low = word.v.AsUInt64() & Vector128.Create(Words.Mask);
        Bare biased = (low | Vector128.Create(Words.Zero).AsUInt64()).AsDouble();
        word.v = (biased - Vector128.Create(Words.Middle)) * *scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StoreBelow(Lanes128 x, Lanes128 bound, double* destination)
    {
        uint below = Vector128.LessThan(x.v, bound.v).ExtractMostSignificantBits();
        destination[0] = x.v[0];
        destination[below & 1] = x.v[1];
        return BitOperations.PopCount(below);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Multiply(Bare x, Bare y) => (
        Sse2.IsSupported ? Sse2.Multiply(x.AsUInt32(), y.AsUInt32())
        : AdvSimd.IsSupported ? AdvSimd.MultiplyWideningLower(
            AdvSimd.ExtractNarrowingLower(x.AsUInt64()), AdvSimd.ExtractNarrowingLower(y.AsUInt64()))
        : (x.AsUInt64() << 32 >> 32) * (y.AsUInt64() << 32 >> 32)).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare High(Bare x) =>
        Sse2.IsSupported ? Sse2.Shuffle(x.AsUInt32(), Words.Swap).AsDouble() : (x.AsUInt64() >> 32).AsDouble();

    private static Bare Xor(Bare x, Bare y) => (x.AsUInt64() ^ y.AsUInt64()).AsDouble();
}
