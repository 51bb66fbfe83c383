using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Bare = System.Runtime.Intrinsics.Vector256<double>;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>AVX2.</summary>
internal unsafe struct Lanes256(Bare value) : ILanes<Lanes256>
{
    private Bare v = value;

    public static int Count => 4;

    public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x.v + y.v);

    public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x.v - y.v);

    public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x.v * y.v);

    public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x.v / y.v);

    public static Lanes256 operator ^(Lanes256 x, Lanes256 y) => new((x.v.AsUInt64() ^ y.v.AsUInt64()).AsDouble());

    public static Lanes256 All(double value) => new(Vector256.Create(value));

    public static Lanes256 AllBits(ulong bits) => new(Vector256.Create(bits).AsDouble());

    public static void AddProduct(ref Lanes256 sum, Lanes256 x, Lanes256 y) =>
        sum.v = Vector256.MultiplyAddEstimate(x.v, y.v, sum.v);

    public static void AddProduct(ref Lanes256 sum, Lanes256 x, Lanes256* y) =>
        sum.v = Vector256.MultiplyAddEstimate(x.v, y->v, sum.v);

    public static Lanes256 Min(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x.v, y.v));

    public static Lanes256 Sqrt(Lanes256 x) => new(Vector256.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IfAbove(Lanes256 x, Lanes256 bound, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes256 x, Lanes256 bound) => Vector256.GreaterThanAny(x.v, bound.v);

    public static double Sum(Lanes256 x) => Vector128.Sum(x.v.GetLower() + x.v.GetUpper());

    public static Lanes256 MultiplyWords(Lanes256 x, Lanes256 y) => new(Multiply(x.v, y.v));

    public static Lanes256 Mix(Lanes256 product, Lanes256 word) => new(High(product.v) ^ word.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Mix(Lanes256 product, Lanes256 word, Lanes256 key) =>
        new(High(product.v) ^ (word.v ^ key.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Lanes256 c0, ref Lanes256 c1, ref Lanes256 c2, ref Lanes256 c3, Lanes256* key, Lanes256 m0, Lanes256 m1)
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
    public static void Scale(ref Lanes256 word, double* scale)
    {
        Bare biased = Avx2.IsSupported
            ? Avx2.Blend(word.v.AsUInt32(), Vector256.Create(Words.Zero).AsUInt32(), 0b10101010).AsDouble()
            : word.v & Vector256.Create(Words.Mask).AsDouble() | Vector256.Create(Words.Zero);
        word.v = (biased - Vector256.Create(Words.Middle)) * *scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StoreBelow(Lanes256 x, Lanes256 bound, double* destination)
    {
        // For each of the 16 masks, the 32-bit halves of the lanes that it selects, one to a hexadecimal digit.
        ReadOnlySpan<uint> packings =
        [
            0, 0x10, 0x32, 0x3210, 0x54, 0x5410, 0x5432, 0x543210,
            0x76, 0x7610, 0x7632, 0x763210, 0x7654, 0x765410, 0x765432, 0x76543210,
        ];
        if (!Avx2.IsSupported)
        {
            int count = Lanes128.StoreBelow(new(x.v.GetLower()), new(bound.v.GetLower()), destination);
            return count + Lanes128.StoreBelow(new(x.v.GetUpper()), new(bound.v.GetUpper()), destination + count);
        }
        uint below = Vector256.LessThan(x.v, bound.v).ExtractMostSignificantBits();
        var order = Avx2.ShiftRightLogicalVariable(Vector256.Create(packings[(int)below]), Vector256<uint>.Indices * 4);
        Avx2.PermuteVar8x32(x.v.AsUInt32(), order).AsDouble().Store(destination);
        return BitOperations.PopCount(below);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Multiply(Bare x, Bare y) => (
        Avx2.IsSupported ? Avx2.Multiply(x.AsUInt32(), y.AsUInt32())
        : (x.AsUInt64() << 32 >> 32) * (y.AsUInt64() << 32 >> 32)).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare High(Bare x) =>
        Avx2.IsSupported ? Avx2.Shuffle(x.AsUInt32(), Words.Swap).AsDouble() : (x.AsUInt64() >> 32).AsDouble();

    private static Bare Xor(Bare x, Bare y) => (x.AsUInt64() ^ y.AsUInt64()).AsDouble();
}
