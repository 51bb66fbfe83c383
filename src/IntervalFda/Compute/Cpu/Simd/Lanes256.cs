using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>AVX2.</summary>
internal unsafe struct Lanes256<TReal>(Vector256<TReal> value) : ILanes<Lanes256<TReal>>
    where TReal : unmanaged, INumber<TReal>
{
    private Vector256<TReal> v = value;

    public static int Count => Vector256<TReal>.Count;

    public static Lanes256<TReal> operator +(Lanes256<TReal> x, Lanes256<TReal> y) => new(x.v + y.v);

    public static Lanes256<TReal> operator -(Lanes256<TReal> x, Lanes256<TReal> y) => new(x.v - y.v);

    public static Lanes256<TReal> operator *(Lanes256<TReal> x, Lanes256<TReal> y) => new(x.v * y.v);

    public static Lanes256<TReal> operator /(Lanes256<TReal> x, Lanes256<TReal> y) => new(x.v / y.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<TReal> All(double value) => new(sizeof(TReal) == sizeof(float)
        ? Vector256.Create((float)value).As<float, TReal>()
        : Vector256.Create(value).As<double, TReal>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<TReal> Broadcast(void* number) => new(Vector256.Create(*(TReal*)number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Lanes256<TReal> sum, Lanes256<TReal> x, Lanes256<TReal> y)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            sum.v = Vector256.MultiplyAddEstimate(x.v.AsSingle(), y.v.AsSingle(), sum.v.AsSingle()).As<float, TReal>();
        }
        else
        {
            sum.v = Vector256.MultiplyAddEstimate(x.v.AsDouble(), y.v.AsDouble(), sum.v.AsDouble()).As<double, TReal>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Lanes256<TReal> sum, Lanes256<TReal> x, Lanes256<TReal>* y)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            sum.v = Vector256.MultiplyAddEstimate(x.v.AsSingle(), y->v.AsSingle(), sum.v.AsSingle()).As<float, TReal>();
        }
        else
        {
            sum.v = Vector256.MultiplyAddEstimate(x.v.AsDouble(), y->v.AsDouble(), sum.v.AsDouble())
                .As<double, TReal>();
        }
    }

    public static Lanes256<TReal> Min(Lanes256<TReal> x, Lanes256<TReal> y) => new(Vector256.MinNative(x.v, y.v));

    public static Lanes256<TReal> Sqrt(Lanes256<TReal> x) => new(Vector256.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<TReal> IfAbove(
        Lanes256<TReal> x, Lanes256<TReal> bound, Lanes256<TReal> then, Lanes256<TReal> otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes256<TReal> x, Lanes256<TReal> bound) => Vector256.GreaterThanAny(x.v, bound.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes256<TReal> x) =>
        double.CreateTruncating(Vector128.Sum(x.v.GetLower() + x.v.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SplitDraws(void* first, void* second, out Lanes256<TReal> low, out Lanes256<TReal> high)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            var words = LowHalves(*(Vector256<float>*)first, *(Vector256<float>*)second);
            var centring = Vector256.Create(Words.Centring);
            low.v = Vector256.ConvertToSingle(words << 16 ^ centring).As<float, TReal>();
            high.v = Vector256.ConvertToSingle(words & Vector256.Create(~0xFFFF) ^ centring).As<float, TReal>();
        }
        else
        {
            low.v = Centred(*(Vector256<ulong>*)first << 16);
            high.v = Centred(*(Vector256<ulong>*)first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widen(Lanes256<TReal> x, double* first, double* second)
    {
        Vector256.WidenLower(x.v.AsSingle()).Store(first);
        Vector256.WidenUpper(x.v.AsSingle()).Store(second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<TReal> Centred(Vector256<ulong> words)
    {
        var biased = (words & Vector256.Create(Words.HighDraw)).AsDouble() | Vector256.Create(Words.Zero);
        return (biased - Vector256.Create(Words.Middle)).As<double, TReal>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> LowHalves(Vector256<float> x, Vector256<float> y) => Avx.IsSupported
        ? Avx.Shuffle(x, y, Words.LowHalves).AsInt32()
        : Vector256.Shuffle(Vector256.Narrow(x.AsInt64(), y.AsInt64()).AsInt64(), Vector256.Create(0, 2, 1, 3))
            .AsInt32();
}
