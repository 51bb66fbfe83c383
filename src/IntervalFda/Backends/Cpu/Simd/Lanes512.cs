using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda;

/// <summary>AVX-512. Elsewhere each operation is done in two halves, so that any machine can test this width.</summary>
internal unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private Vector512<double> v = value;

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

    public static Lanes512 Mix(Lanes512 product, Lanes512 word) =>
        new((product.v.AsUInt64() >> 32 ^ word.v.AsUInt64()).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyWords(Lanes512 x, Lanes512 y) => new((Avx512F.IsSupported
        ? Avx512F.Multiply(x.v.AsUInt32(), y.v.AsUInt32())
        : (x.v.AsUInt64() << 32 >> 32) * (y.v.AsUInt64() << 32 >> 32)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Centred(Lanes512 word) =>
        new((word.v & Vector512.Create(Words.Mask).AsDouble() | Vector512.Create(Words.Zero)) - Vector512.Create(Words.Middle));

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
}
