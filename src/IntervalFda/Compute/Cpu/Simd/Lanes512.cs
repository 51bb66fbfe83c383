using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>AVX-512. Elsewhere each operation is done in two halves, so that any machine can test this width.</summary>
internal unsafe struct Lanes512<TReal>(Vector512<TReal> value) : ILanes<Lanes512<TReal>>
    where TReal : unmanaged, INumber<TReal>
{
    private Vector512<TReal> v = value;

    public static int Count => Vector512<TReal>.Count;

    public static Lanes512<TReal> operator +(Lanes512<TReal> x, Lanes512<TReal> y) => new(x.v + y.v);

    public static Lanes512<TReal> operator -(Lanes512<TReal> x, Lanes512<TReal> y) => new(x.v - y.v);

    public static Lanes512<TReal> operator *(Lanes512<TReal> x, Lanes512<TReal> y) => new(x.v * y.v);

    public static Lanes512<TReal> operator /(Lanes512<TReal> x, Lanes512<TReal> y) => new(x.v / y.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<TReal> All(double value) => new(sizeof(TReal) == sizeof(float)
        ? Vector512.Create((float)value).As<float, TReal>()
        : Vector512.Create(value).As<double, TReal>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<TReal> Broadcast(void* number) => new(Vector512.Create(*(TReal*)number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Lanes512<TReal> sum, Lanes512<TReal> x, Lanes512<TReal> y)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            sum.v = Vector512.MultiplyAddEstimate(x.v.AsSingle(), y.v.AsSingle(), sum.v.AsSingle()).As<float, TReal>();
        }
        else
        {
            sum.v = Vector512.MultiplyAddEstimate(x.v.AsDouble(), y.v.AsDouble(), sum.v.AsDouble()).As<double, TReal>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Lanes512<TReal> sum, Lanes512<TReal> x, Lanes512<TReal>* y)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            sum.v = Vector512.MultiplyAddEstimate(x.v.AsSingle(), y->v.AsSingle(), sum.v.AsSingle()).As<float, TReal>();
        }
        else
        {
            sum.v = Vector512.MultiplyAddEstimate(x.v.AsDouble(), y->v.AsDouble(), sum.v.AsDouble())
                .As<double, TReal>();
        }
    }

    public static Lanes512<TReal> Min(Lanes512<TReal> x, Lanes512<TReal> y) => new(Vector512.MinNative(x.v, y.v));

    public static Lanes512<TReal> Sqrt(Lanes512<TReal> x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<TReal> IfAbove(
        Lanes512<TReal> x, Lanes512<TReal> bound, Lanes512<TReal> then, Lanes512<TReal> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes512<TReal> x, Lanes512<TReal> bound) => Vector512.GreaterThanAny(x.v, bound.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes512<TReal> x)
    {
        var half = x.v.GetLower() + x.v.GetUpper();
        return double.CreateTruncating(Vector128.Sum(half.GetLower() + half.GetUpper()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SplitDraws(void* first, void* second, out Lanes512<TReal> low, out Lanes512<TReal> high)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            var words = LowHalves(*(Vector512<float>*)first, *(Vector512<float>*)second);
            var centring = Vector512.Create(Words.Centring);
            low.v = Vector512.ConvertToSingle(words << 16 ^ centring).As<float, TReal>();
            high.v = Vector512.ConvertToSingle(words & Vector512.Create(~0xFFFF) ^ centring).As<float, TReal>();
        }
        else
        {
            low.v = Centred(*(Vector512<ulong>*)first << 16);
            high.v = Centred(*(Vector512<ulong>*)first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widen(Lanes512<TReal> x, double* first, double* second)
    {
        Vector512.WidenLower(x.v.AsSingle()).Store(first);
        Vector512.WidenUpper(x.v.AsSingle()).Store(second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<TReal> Centred(Vector512<ulong> words)
    {
        var biased = (words & Vector512.Create(Words.HighDraw)).AsDouble() | Vector512.Create(Words.Zero);
        return (biased - Vector512.Create(Words.Middle)).As<double, TReal>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> LowHalves(Vector512<float> x, Vector512<float> y) => Avx512F.IsSupported
        ? Avx512F.Shuffle(x, y, Words.LowHalves).AsInt32()
        : Vector512.Shuffle(
            Vector512.Narrow(x.AsInt64(), y.AsInt64()).AsInt64(), Vector512.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsInt32();
}
