using System.Numerics;
using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>Draws the noise of a group of curves, a resample a lane. A draw u gives (u − ½) × 2³² × scale.</summary>
internal unsafe interface INoise<T, TReal> where T : unmanaged where TReal : unmanaged, INumber<TReal>
{
    void SeekResamples(ReadOnlySpan<int> resamples);

    /// <summary>Turns to a variable's group of curves.</summary>
    void SeekCurves(int stream, int firstCurve);

    /// <summary>Draws the points of whole Philox blocks.</summary>
    /// <param name="firstPoint">The start of a block.</param>
    /// <param name="points">How many are wanted.</param>
    /// <param name="scales">A row for each point from the first on, and a column for each curve of the group.</param>
    /// <param name="noise">Is filled in the same order.</param>
    void Fill(int firstPoint, int points, TReal* scales, T* noise);
}

internal static unsafe class NoiseWide
{
    public static INoise<T, TReal> Create<T, TReal>(ulong seed, int mostPoints, Arena arena)
        where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal> => sizeof(T) switch
        {
            64 => new NoiseWide<T, TReal, Words512>(seed, mostPoints, arena),
            32 => new NoiseWide<T, TReal, Words256>(seed, mostPoints, arena),
            _ => new NoiseWide<T, TReal, Words128>(seed, mostPoints, arena),
        };
}

/// <summary>
/// Takes three curves at a time, since their counters fill AVX2's registers and hide each other's latency. A register
/// holds as many Philox words as doubles, so lanes of floats take two: the halves.
/// </summary>
internal sealed unsafe class NoiseWide<T, TReal, TWords>(ulong seed, int mostPoints, Arena arena) : INoise<T, TReal>
    where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal> where TWords : unmanaged, IWords<TWords>
{
    private const int Group = VariableLayout.Group, Curves = 3, Block = Philox.DrawsInBlock;
    private const int Words = Counter<TWords>.Words, Shares = PhiloxWide<TWords>.Shares;

    private readonly PhiloxWide<TWords> philox = new(seed, Halves, (mostPoints + Block - 1) / Block, arena);

    /// <summary>For each half, the output of each of the three curves' counters.</summary>
    private readonly Counter<TWords>* outputs = arena.Take<Counter<TWords>>(2 * Curves);

    private static int Halves => sizeof(double) / sizeof(TReal);

    public void SeekResamples(ReadOnlySpan<int> resamples) => philox.SeekResamples(resamples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SeekCurves(int stream, int firstCurve) => philox.SeekCurves(stream, firstCurve);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int firstPoint, int points, TReal* scales, T* noise)
    {
        TWords* seconds = philox.SecondProducts + (uint)firstPoint / Block * Halves;
        for (; points > 0; points -= Block, seconds += Halves, scales += Block * Group, noise += Block * Group)
        {
            for (nint curve = 0; curve < Group; curve += Curves)
            {
                Encrypt(philox.Curves + curve * Shares, seconds);
                Scale(scales + curve, noise + curve);
            }
        }
    }

    /// <summary>Philox's ten rounds for three curves at one block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Encrypt(TWords* shares, TWords* seconds)
    {
        TWords* keys = philox.Keys;
        TWords m0 = philox.Multipliers[0], m1 = philox.Multipliers[1];
        for (Counter<TWords>* output = outputs, end = output + Halves * Curves; output < end; output += Curves)
        {
            Counter<TWords> a = new(shares, *seconds, keys[7], m0, m1);
            Counter<TWords> b = new(shares + Shares, *seconds, keys[7], m0, m1);
            Counter<TWords> c = new(shares + 2 * Shares, *seconds, keys[7], m0, m1);
            Counter<TWords>.TwoSwapped(ref a, ref b, ref c, keys + 8, m0, m1);
            Counter<TWords>.TwoRounds(ref a, ref b, ref c, keys + 12, m0, m1);
            Counter<TWords>.TwoSwapped(ref a, ref b, ref c, keys + 16, m0, m1);
            a.Store((TWords*)output);
            b.Store((TWords*)(output + 1));
            c.Store((TWords*)(output + 2));
            shares += Group * Shares;
            seconds++;
        }
    }

    /// <summary>Turns the three curves' outputs into their noise at the block's points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scale(TReal* scales, T* noise)
    {
        for (TWords* word = (TWords*)outputs, end = word + Words; word < end; word++, scales += Group, noise += Group)
        {
            Scale(word, scales, noise);
            Scale(word + Words, scales + 1, noise + 1);
            Scale(word + 2 * Words, scales + 2, noise + 2);
        }
    }

    /// <summary>A word's low half is a point's draw, and its high half that of the point four later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(TWords* word, TReal* scale, T* noise)
    {
        T.SplitDraws(word, word + Curves * Words, out T low, out T high);
        noise[0] = low * T.Broadcast(scale);
        noise[Words * Group] = high * T.Broadcast(scale + Words * Group);
    }
}
