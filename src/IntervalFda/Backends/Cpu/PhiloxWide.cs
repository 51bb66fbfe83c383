using System.Runtime.CompilerServices;

namespace IntervalFda;

/// <summary>
/// <see cref="Philox"/> for a resample a lane and a group of curves at once, whose rounds are interleaved to hide the
/// latency of the multiplication. The counter's words meet only gradually, so most of the first three rounds depends on
/// the curve or on the point but not on both, and is computed once.
/// </summary>
internal sealed unsafe class PhiloxWide<T> where T : unmanaged, ILanes<T>
{
    private const int Group = VariableLayout.Group;

    /// <summary>The bits of 2⁵². With a word in their low half they are the double 2⁵² + word.</summary>
    private const ulong TwoTo52 = 0x4330000000000000;

    /// <summary>Round r's key is entries 2r and 2r + 1.</summary>
    private readonly T* keys;
    private readonly T* resamples;
    private readonly CurveTerms* curves;

    public PhiloxWide(ulong seed, Arena arena)
    {
        keys = arena.Take<T>(2 * Philox.Rounds);
        resamples = arena.Take<T>(1);
        curves = arena.Take<CurveTerms>(Group);
        for (uint round = 0; round < Philox.Rounds; round++)
        {
            new Span<ulong>(keys + 2 * round, T.Count).Fill((uint)seed + round * Philox.KeyStep0);
            new Span<ulong>(keys + 2 * round + 1, T.Count).Fill((uint)(seed >> 32) + round * Philox.KeyStep1);
        }
    }

    private static T M0 => T.AllBits(Philox.Multiplier0);

    private static T M1 => T.AllBits(Philox.Multiplier1);

    /// <summary>Chooses the counters: consecutive resamples across the lanes, and a group of consecutive curves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Seek(int firstResample, int variable, int firstCurve)
    {
        ReadOnlySpan<ulong> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7];
        // Whole numbers this small add exactly as the low bits of 2⁵².
        T lanes = T.Join(Unsafe.As<ulong, T>(ref Unsafe.AsRef(in laneNumbers[0])), T.AllBits(TwoTo52));
        T first0 = *resamples = T.MultiplyWords(lanes + T.All(firstResample), M0);
        for (int c = 0; c < Group; c++)
        {
            T first1 = T.AllBits((ulong)(firstCurve + c) * Philox.Multiplier1);
            T second0 = T.MultiplyWords(T.High(first1) ^ T.AllBits((uint)variable) ^ keys[0], M0);
            T third1 = T.MultiplyWords(T.High(second0) ^ first0 ^ keys[3], M1);
            curves[c].Before = first1 ^ keys[2];
            curves[c].C0 = T.High(third1) ^ keys[4];
            curves[c].C1 = third1;
            curves[c].C2 = second0 ^ keys[5];
        }
    }

    /// <summary>
    /// Writes (word − 2³¹) × scale for the points from a multiple of 4 on, rounding their count up to one. Scales and
    /// draws have a row a point and a column for each curve of the group.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int firstPoint, int points, double* scales, T* draws)
    {
        T* key = keys;
        CurveTerms* terms = curves;
        T first0 = T.High(*resamples) ^ key[1];
        for (int j = 0; j < points; j += 4, scales += 4 * Group, draws += 4 * Group)
        {
            T second1 = T.MultiplyWords(first0 ^ T.AllBits((uint)(firstPoint + j) / 4), M1);
            Counter a = new(terms, second1), b = new(terms + 1, second1), c = new(terms + 2, second1);
            Counter d = new(terms + 3, second1), e = new(terms + 4, second1), f = new(terms + 5, second1);
            for (T* k = key + 2 * 3; k < key + 2 * Philox.Rounds; k += 2)
            {
                a.Round(k);
                b.Round(k);
                c.Round(k);
                d.Round(k);
                e.Round(k);
                f.Round(k);
            }
            a.Store(scales, draws);
            b.Store(scales + 1, draws + 1);
            c.Store(scales + 2, draws + 2);
            d.Store(scales + 3, draws + 3);
            e.Store(scales + 4, draws + 4);
            f.Store(scales + 5, draws + 5);
        }
    }

    /// <summary>A curve's share in word 0 before the third round, and in words 0 to 2 after it.</summary>
    private struct CurveTerms
    {
        public T Before, C0, C1, C2;
    }

    private struct Counter
    {
        private T c0, c1, c2, c3;

        /// <summary>The state after three rounds, given the second round's product of word 2.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Counter(CurveTerms* curve, T second1)
        {
            c3 = T.MultiplyWords(T.High(second1) ^ curve->Before, M0);
            c2 = T.High(c3) ^ curve->C2;
            c1 = curve->C1;
            c0 = second1 ^ curve->C0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Round(T* key)
        {
            T p0 = T.MultiplyWords(c0, M0), p1 = T.MultiplyWords(c2, M1);
            c0 = T.High(p1) ^ c1 ^ key[0];
            c2 = T.High(p0) ^ c3 ^ key[1];
            c1 = p1;
            c3 = p0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* scales, T* draws)
        {
            draws[0] = Signed(c0) * T.All(scales[0]);
            draws[Group] = Signed(c1) * T.All(scales[Group]);
            draws[2 * Group] = Signed(c2) * T.All(scales[2 * Group]);
            draws[3 * Group] = Signed(c3) * T.All(scales[3 * Group]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Signed(T word) => T.Join(word, T.AllBits(TwoTo52)) - T.AllBits(TwoTo52 + (1u << 31));
    }
}
