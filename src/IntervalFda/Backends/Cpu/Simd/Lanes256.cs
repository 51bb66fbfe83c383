using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda;

/// <summary>AVX2.</summary>
internal unsafe struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private Vector256<double> v = value;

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

    public static Lanes256 Min(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x.v, y.v));

    public static Lanes256 Sqrt(Lanes256 x) => new(Vector256.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IfAbove(Lanes256 x, Lanes256 bound, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes256 x, Lanes256 bound) => Vector256.GreaterThanAny(x.v, bound.v);

    public static double Sum(Lanes256 x) => Vector128.Sum(x.v.GetLower() + x.v.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Mix(Lanes256 product, Lanes256 word) => new(((
        Avx2.IsSupported ? Avx2.Shuffle(product.v.AsUInt32(), Words.Swap).AsUInt64() : product.v.AsUInt64() >> 32)
        ^ word.v.AsUInt64()).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyWords(Lanes256 x, Lanes256 y) => new((Avx2.IsSupported
        ? Avx2.Multiply(x.v.AsUInt32(), y.v.AsUInt32())
        : (x.v.AsUInt64() << 32 >> 32) * (y.v.AsUInt64() << 32 >> 32)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Centred(Lanes256 word) => new((Avx2.IsSupported
        ? Avx2.Blend(word.v.AsUInt32(), Vector256.Create(Words.Zero).AsUInt32(), 0b10101010).AsDouble()
        : word.v & Vector256.Create(Words.Mask).AsDouble() | Vector256.Create(Words.Zero)) - Vector256.Create(Words.Middle));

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
}
