using System.Runtime.CompilerServices;

namespace IntervalFda.Benchmarks;

/// <summary>What all cores together do in a microsecond, on registers alone.</summary>
internal sealed record Peak(double MultiplyAdds, double PhiloxRounds)
{
    private const int Chains = 12, Steps = 3_000_000;

    public static Peak Measure() => CpuEngine.WidestBits switch
    {
        512 => Measure<Lanes512<float>, Words512>(),
        256 => Measure<Lanes256<float>, Words256>(),
        _ => Measure<Lanes128<float>, Words128>(),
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
    /// Eight points take ten, less five half-rounds that are shared among curves or among points.
    /// </summary>
    public static double PhiloxRoundsOf(JobSize shape) =>
        7.5 * (shape.Predictors + 1) * shape.Curves * ((shape.Points + 7) / 8);

    public Peak Max(Peak other) =>
        new(Math.Max(MultiplyAdds, other.MultiplyAdds), Math.Max(PhiloxRounds, other.PhiloxRounds));

    /// <summary>The microseconds that a plain resample in single precision would take if it did nothing else.</summary>
    public double Limit(JobSize shape) => MultiplyAddsOf(shape) / MultiplyAdds + PhiloxRoundsOf(shape) / PhiloxRounds;

    private static Peak Measure<T, TWords>() where T : unmanaged, ILanes<T> where TWords : unmanaged, IWords<TWords>
    {
        int cores = Environment.ProcessorCount;
        double Rate(int lanes, Action loop) =>
            (double)cores * Steps * Chains * lanes / Timing.Microseconds(() => Parallel.For(0, cores, _ => loop()));
        TWords word = TWords.All(5), multiplier = TWords.All(Philox.Multiplier0);
        // A register holds half as many words as floats, and a round is two steps.
        return new(
            Rate(T.Count, () => Repeat<T, MultiplyAdd<T>>(T.All(0.5), T.All(0.3))),
            Rate(T.Count / 2, () => Repeat<TWords, HalfRound<TWords>>(word, multiplier)) / 2);
    }

    /// <summary>Enough independent chains to hide the step's latency, and few enough for sixteen registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Repeat<T, TStep>(T x, T y) where T : unmanaged where TStep : struct, IStep<T>
    {
        T a = x, b = TStep.Join(a, y), c = TStep.Join(b, a), d = TStep.Join(c, b), e = TStep.Join(d, c);
        T f = TStep.Join(e, d), g = TStep.Join(f, e), h = TStep.Join(g, f), i = TStep.Join(h, g);
        T j = TStep.Join(i, h), k = TStep.Join(j, i), l = TStep.Join(k, j);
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
        // The result uses every chain, or the JIT would drop it.
        T first = TStep.Join(TStep.Join(TStep.Join(a, b), TStep.Join(c, d)), TStep.Join(e, f));
        return TStep.Join(first, TStep.Join(TStep.Join(TStep.Join(g, h), TStep.Join(i, j)), TStep.Join(k, l)));
    }

    private interface IStep<T>
    {
        static abstract void Do(ref T value, T x, T y);

        static abstract T Join(T x, T y);
    }

    private struct MultiplyAdd<T> : IStep<T> where T : unmanaged, ILanes<T>
    {
        public static void Do(ref T value, T x, T y) => T.AddProduct(ref value, x, y);

        public static T Join(T x, T y) => x + y;
    }

    /// <summary>A product, a shift and one xor.</summary>
    private struct HalfRound<T> : IStep<T> where T : unmanaged, IWords<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Do(ref T value, T x, T y) => value = T.Mix(T.Multiply(value, y), x);

        public static T Join(T x, T y) => T.Multiply(x, y);
    }
}
