using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>Arm's NEON, SSE2, or any other 128-bit SIMD.</summary>
internal unsafe struct Lanes128<TReal>(Vector128<TReal> value) : ILanes<Lanes128<TReal>>
    where TReal : unmanaged, INumber<TReal>
{
    private Vector128<TReal> v = value;

    public static int Count => Vector128<TReal>.Count;

    public static Lanes128<TReal> operator +(Lanes128<TReal> x, Lanes128<TReal> y) => new(x.v + y.v);

    public static Lanes128<TReal> operator -(Lanes128<TReal> x, Lanes128<TReal> y) => new(x.v - y.v);

    public static Lanes128<TReal> operator *(Lanes128<TReal> x, Lanes128<TReal> y) => new(x.v * y.v);

    public static Lanes128<TReal> operator /(Lanes128<TReal> x, Lanes128<TReal> y) => new(x.v / y.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<TReal> All(double value) => new(sizeof(TReal) == sizeof(float)
        ? Vector128.Create((float)value).As<float, TReal>()
        : Vector128.Create(value).As<double, TReal>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<TReal> Broadcast(void* number) => new(Vector128.Create(*(TReal*)number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Lanes128<TReal> sum, Lanes128<TReal> x, Lanes128<TReal> y)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            sum.v = Vector128.MultiplyAddEstimate(x.v.AsSingle(), y.v.AsSingle(), sum.v.AsSingle()).As<float, TReal>();
        }
        else
        {
            sum.v = Vector128.MultiplyAddEstimate(x.v.AsDouble(), y.v.AsDouble(), sum.v.AsDouble()).As<double, TReal>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Lanes128<TReal> sum, Lanes128<TReal> x, Lanes128<TReal>* y)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            sum.v = Vector128.MultiplyAddEstimate(x.v.AsSingle(), y->v.AsSingle(), sum.v.AsSingle()).As<float, TReal>();
        }
        else
        {
            sum.v = Vector128.MultiplyAddEstimate(x.v.AsDouble(), y->v.AsDouble(), sum.v.AsDouble())
                .As<double, TReal>();
        }
    }

    public static Lanes128<TReal> Min(Lanes128<TReal> x, Lanes128<TReal> y) => new(Vector128.MinNative(x.v, y.v));

    public static Lanes128<TReal> Sqrt(Lanes128<TReal> x) => new(Vector128.Sqrt(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<TReal> IfAbove(
        Lanes128<TReal> x, Lanes128<TReal> bound, Lanes128<TReal> then, Lanes128<TReal> otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(x.v, bound.v), then.v, otherwise.v));

    public static bool AnyAbove(Lanes128<TReal> x, Lanes128<TReal> bound) => Vector128.GreaterThanAny(x.v, bound.v);

    public static double Sum(Lanes128<TReal> x) => double.CreateTruncating(Vector128.Sum(x.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SplitDraws(void* first, void* second, out Lanes128<TReal> low, out Lanes128<TReal> high)
    {
        if (sizeof(TReal) == sizeof(float))
        {
            var words = LowHalves(*(Vector128<float>*)first, *(Vector128<float>*)second);
            var centring = Vector128.Create(Words.Centring);
            low.v = Vector128.ConvertToSingle(words << 16 ^ centring).As<float, TReal>();
            high.v = Vector128.ConvertToSingle(words & Vector128.Create(~0xFFFF) ^ centring).As<float, TReal>();
        }
        else
        {
            low.v = Centred(*(Vector128<ulong>*)first << 16);
            high.v = Centred(*(Vector128<ulong>*)first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widen(Lanes128<TReal> x, double* first, double* second)
    {
        Vector128.WidenLower(x.v.AsSingle()).Store(first);
        Vector128.WidenUpper(x.v.AsSingle()).Store(second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<TReal> Centred(Vector128<ulong> words)
    {
        var biased = (words & Vector128.Create(Words.HighDraw)).AsDouble() | Vector128.Create(Words.Zero);
        return (biased - Vector128.Create(Words.Middle)).As<double, TReal>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> LowHalves(Vector128<float> x, Vector128<float> y) =>
        Sse.IsSupported ? Sse.Shuffle(x, y, Words.LowHalves).AsInt32() : Vector128.Narrow(x.AsInt64(), y.AsInt64());
}
