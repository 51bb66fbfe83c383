using System.Runtime.CompilerServices;

namespace IntervalFda.Benchmarks;

/// <summary>What all cores together do in a microsecond, on registers alone.</summary>
internal sealed record Peak(double MultiplyAdds, double PhiloxRounds)
{
    private const int Chains = 12, Steps = 10_000_000;

    public static Peak Measure() => CpuEngine.WidestBits switch
    {
        512 => Measure<Lanes512>(),
        256 => Measure<Lanes256>(),
        _ => Measure<Lanes128>(),
    };

    /// <summary>
    /// The fewest that a resample needs: projection, the upper half of ZᵀZ, ZᵀC, Cholesky and substitution.
    /// </summary>
    public static double MultiplyAddsOf(JobSize shape)
    {
        double n = shape.Curves, k = shape.Size, p = shape.Predictors * k;
        double projection = (shape.Predictors + 1) * n * Math.Min(shape.Points * k, 4 * shape.Points + k * k);
        return projection + n * p * ((p + 1) / 2 + k) + p * p * (p / 6 + k);
    }

    /// <summary>
    /// Four points take ten, less five half-rounds that are shared among curves or among points.
    /// </summary>
    public static double PhiloxRoundsOf(JobSize shape) =>
        7.5 * (shape.Predictors + 1) * shape.Curves * ((shape.Points + 3) / 4);

    public Peak Max(Peak other) =>
        new(Math.Max(MultiplyAdds, other.MultiplyAdds), Math.Max(PhiloxRounds, other.PhiloxRounds));

    /// <summary>The microseconds that a resample would take if it did nothing else.</summary>
    public double Limit(JobSize shape) => MultiplyAddsOf(shape) / MultiplyAdds + PhiloxRoundsOf(shape) / PhiloxRounds;

    private static Peak Measure<T>() where T : unmanaged, ILanes<T>
    {
        int cores = Environment.ProcessorCount;
        double Rate(Func<T, T, T> loop) => (double)cores * Steps * Chains * T.Count /
            Timing.Best(() => Parallel.For(0, cores, _ => loop(T.All(0.5), T.All(0.3))));
        return new(Rate(Repeat<T, MultiplyAdd>), Rate(Repeat<T, HalfRound>) / 2);
    }

    /// <summary>Enough independent chains to hide the step's latency, and few enough for sixteen registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Repeat<T, TStep>(T x, T y) where T : unmanaged, ILanes<T> where TStep : struct, IStep
    {
        T a = x, b = a + y, c = b + y, d = c + y, e = d + y, f = e + y;
        T g = f + y, h = g + y, i = h + y, j = i + y, k = j + y, l = k + y;
        for (int step = 0; step < Steps; step++)
        {
            TStep.Do(ref a, x, y);
            TStep.Do(ref b, x, y);
            TStep.Do(ref c, x, y);
            TStep.Do(ref d, x, y);
            TStep.Do(ref e, x, y);
            TStep.Do(ref f, x, y);
            TStep.Do(ref g, x, y);
            TStep.Do(ref h, x, y);
            TStep.Do(ref i, x, y);
            TStep.Do(ref j, x, y);
            TStep.Do(ref k, x, y);
            TStep.Do(ref l, x, y);
        }
        return a + b + c + d + e + f + g + h + i + j + k + l;
    }

    private interface IStep
    {
        static abstract void Do<T>(ref T value, T x, T y) where T : unmanaged, ILanes<T>;
    }

    private struct MultiplyAdd : IStep
    {
        public static void Do<T>(ref T value, T x, T y) where T : unmanaged, ILanes<T> => T.AddProduct(ref value, x, y);
    }

    /// <summary>A product, a shift and one xor.</summary>
    private struct HalfRound : IStep
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Do<T>(ref T value, T x, T y) where T : unmanaged, ILanes<T> =>
            value = T.Mix(T.MultiplyWords(value, y), x);
    }
}
