using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Bare = System.Runtime.Intrinsics.Vector512<double>;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>AVX-512. Elsewhere each operation is done in two halves, so that any machine can test this width.</summary>
internal unsafe struct Lanes512(Bare value) : ILanes<Lanes512>
{
    private Bare v = value;

    public static int Count => 8;

    public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x.v + y.v);

    public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x.v - y.v);

    public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x.v * y.v);

    public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x.v / y.v);

    public static Lanes512 operator ^(Lanes512 x, Lanes512 y) => new((x.v.AsUInt64() ^ y.v.AsUInt64()).AsDouble());

    public static Lanes512 All(double value) => new(Vector512.Create(value));

    public static Lanes512 AllBits(ulong bits) => new(Vector512.Create(bits).AsDouble());

    public static void AddProduct(ref Lanes512 sum, Lanes512 x, Lanes512 y) =>
        sum.v = Vector512.MultiplyAddEstimate(x.v, y.v, sum.v);

    public static void AddProduct(ref Lanes512 sum, Lanes512 x, Lanes512* y) =>
        sum.v = Vector512.MultiplyAddEstimate(x.v, y->v, sum.v);

    public static Lanes512 Min(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x.v, y.v));

    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfAbove(Lanes512 x, Lanes512 bound, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes512 x, Lanes512 bound) => Vector512.GreaterThanAny(x.v, bound.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes512 x)
    {
        var half = x.v.GetLower() + x.v.GetUpper();
        return Vector128.Sum(half.GetLower() + half.GetUpper());
    }

    public static Lanes512 MultiplyWords(Lanes512 x, Lanes512 y) => new(Multiply(x.v, y.v));

    public static Lanes512 Mix(Lanes512 product, Lanes512 word) => new(High(product.v) ^ word.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Mix(Lanes512 product, Lanes512 word, Lanes512 key) =>
        new(Xor(High(product.v), word.v, key.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Lanes512 c0, ref Lanes512 c1, ref Lanes512 c2, ref Lanes512 c3, Lanes512* key, Lanes512 m0, Lanes512 m1)
    {
        c0.v = Multiply(c0.v, m0.v);
        c2.v = Multiply(c2.v, m1.v);
        c1.v = Multiply(Xor(c1.v, High(c2.v), key[0].v), m0.v);
        c3.v = Multiply(Xor(c3.v, High(c0.v), key[1].v), m1.v);
        c2.v = Xor(c2.v, High(c3.v), key[2].v);
        c0.v = Xor(c0.v, High(c1.v), key[3].v);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(ref Lanes512 word, double* scale)
    {
        Bare biased =
            (word.v.AsUInt64() & Vector512.Create(Words.Mask) | Vector512.Create(Words.Zero).AsUInt64()).AsDouble();
        word.v = (biased - Vector512.Create(Words.Middle)) * *scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StoreBelow(Lanes512 x, Lanes512 bound, double* destination)
    {
        if (!Avx512F.IsSupported)
        {
            int count = Lanes256.StoreBelow(new(x.v.GetLower()), new(bound.v.GetLower()), destination);
            return count + Lanes256.StoreBelow(new(x.v.GetUpper()), new(bound.v.GetUpper()), destination + count);
        }
        var below = Vector512.LessThan(x.v, bound.v);
        Avx512F.Compress(x.v, below, x.v).Store(destination);
        return BitOperations.PopCount(below.ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Multiply(Bare x, Bare y) => (
        Avx512F.IsSupported ? Avx512F.Multiply(x.AsUInt32(), y.AsUInt32())
        : (x.AsUInt64() << 32 >> 32) * (y.AsUInt64() << 32 >> 32)).AsDouble();

    private static Bare High(Bare x) => (x.AsUInt64() >> 32).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Xor(Bare x, Bare y, Bare z) => Avx512F.IsSupported
        ? Avx512F.TernaryLogic(x.AsUInt64(), y.AsUInt64(), z.AsUInt64(), 0xF0 ^ 0xCC ^ 0xAA).AsDouble()
        : x ^ y ^ z;
}
