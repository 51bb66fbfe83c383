using System.Runtime.CompilerServices;

namespace IntervalFda;

/// <summary>
/// <see cref="Philox"/> for a resample a lane and a group of curves at once. The counter's words meet only gradually:
/// each product of the first two rounds depends on the curve or on the point but not on both, so they are nearly free.
/// </summary>
internal sealed unsafe class PhiloxWide<T> where T : unmanaged, ILanes<T>
{
    private const int Group = VariableLayout.Group;

    /// <summary>Round r's key is entries 2r and 2r + 1. Their high halves hold the key of round r − 1.</summary>
    private readonly T* keys;

    /// <summary>The two multipliers, and the first round's product of word 0. Left in memory, they hold no register.</summary>
    private readonly T* multipliers, resamples;

    /// <summary>For each curve, its share of word 0 after two rounds, and then words 2 and 3.</summary>
    private readonly T* curves;

    public PhiloxWide(ulong seed, Arena arena)
    {
        keys = arena.Take<T>(2 * Philox.Rounds);
        multipliers = arena.Take<T>(2);
        resamples = arena.Take<T>(1);
        curves = arena.Take<T>(3 * Group);
        for (int entry = 0; entry < 2 * Philox.Rounds; entry++)
        {
            uint step = entry % 2 == 0 ? Philox.KeyStep0 : Philox.KeyStep1;
            uint key = (uint)(seed >> entry % 2 * 32) + (uint)entry / 2 * step;
            new Span<ulong>(keys + entry, T.Count).Fill((ulong)(key - step) << 32 | key);
        }
        new Span<ulong>(multipliers, T.Count).Fill(Philox.Multiplier0);
        new Span<ulong>(multipliers + 1, T.Count).Fill(Philox.Multiplier1);
    }

    /// <summary>Gives the lanes consecutive resamples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeekResamples(int first)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            ((ulong*)resamples)[lane] = (ulong)(uint)(first + lane) * Philox.Multiplier0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeekCurves(int variable, int first)
    {
        T m0 = multipliers[0], word1 = T.AllBits((uint)variable) ^ keys[0], word3 = *resamples ^ keys[3], key = keys[2];
        ulong product = (ulong)first * Philox.Multiplier1;
        for (T* curve = curves, end = curve + 3 * Group; curve < end; curve += 3, product += Philox.Multiplier1)
        {
            T first1 = T.AllBits(product), second0 = T.MultiplyWords(T.Mix(first1, word1), m0);
            curve[0] = first1 ^ key;
            curve[1] = T.Mix(second0, word3);
            curve[2] = second0;
        }
    }

    /// <summary>
    /// Adds matrixᵀ × noise to the sums, where a point's noise is (word − 2³¹) × scale. The noise never leaves the
    /// registers: sixteen hold three curves' counters, and AVX-512's thirty-two hold all six.
    /// </summary>
    /// <param name="matrix">A row for each point.</param>
    /// <param name="scales">A row for each point, and a column for each curve of the group.</param>
    /// <param name="sums">A row for each column of the matrix, and a column for each curve.</param>
    /// <param name="down">The distance between rows of the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddNoise(in BlockedMatrix matrix, double* scales, T* sums, nint down)
    {
        double* weights = matrix.Entries;
        for (int block = 0; block < matrix.Blocks; block++, scales += BlockedMatrix.Points * Group)
        {
            double* end = weights + BlockedMatrix.Points * matrix.Spans[block].Count;
            nint at = 0;
            do
            {
                T m0 = multipliers[0], m1 = multipliers[1];
                T second1 = T.MultiplyWords(T.Mix(*resamples, T.AllBits((uint)block) ^ keys[1]), m1);
                T* curve = curves + 3 * at;
                Counter a = new(curve, second1), b = new(curve + 3, second1), c = new(curve + 6, second1);
                Counter d = default, e = default, f = default;
                if (T.Count == 8)
                {
                    d = new(curve + 9, second1);
                    e = new(curve + 12, second1);
                    f = new(curve + 15, second1);
                }
                T* key = keys + 4, last = keys + 2 * Philox.Rounds;
                do
                {
                    TwoRounds(ref a, ref b, ref c, key, m0, m1);
                    if (T.Count == 8)
                    {
                        TwoRounds(ref d, ref e, ref f, key, m0, m1);
                    }
                    TwoMore(ref a, ref b, ref c, key + 4, m0, m1);
                    if (T.Count == 8)
                    {
                        TwoMore(ref d, ref e, ref f, key + 4, m0, m1);
                    }
                    key += 8;
                }
                while (key < last);
                Scale(ref a, ref b, ref c, scales + at);
                if (T.Count == 8)
                {
                    Scale(ref d, ref e, ref f, scales + 3);
                }
                T* sum = sums + matrix.Spans[block].First * down + at;
                double* weight = weights;
                do
                {
                    Add(ref a, ref b, ref c, weight, sum);
                    if (T.Count == 8)
                    {
                        Add(ref d, ref e, ref f, weight, sum + 3);
                    }
                    sum += down;
                    weight += BlockedMatrix.Points;
                }
                while (weight < end);
            }
            while (T.Count < 8 && (at += 3) < Group);
            weights = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoRounds(ref Counter a, ref Counter b, ref Counter c, T* key, T m0, T m1)
    {
        T.TwoRounds(ref a.C0, ref a.C1, ref a.C2, ref a.C3, key, m0, m1);
        T.TwoRounds(ref b.C0, ref b.C1, ref b.C2, ref b.C3, key, m0, m1);
        T.TwoRounds(ref c.C0, ref c.C1, ref c.C2, ref c.C3, key, m0, m1);
    }

    /// <summary>Puts the words back in their places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoMore(ref Counter a, ref Counter b, ref Counter c, T* key, T m0, T m1)
    {
        T.TwoRounds(ref a.C2, ref a.C3, ref a.C0, ref a.C1, key, m0, m1);
        T.TwoRounds(ref b.C2, ref b.C3, ref b.C0, ref b.C1, key, m0, m1);
        T.TwoRounds(ref c.C2, ref c.C3, ref c.C0, ref c.C1, key, m0, m1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(ref Counter a, ref Counter b, ref Counter c, double* scales)
    {
        a.Scale(scales);
        b.Scale(scales + 1);
        c.Scale(scales + 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Counter a, ref Counter b, ref Counter c, double* weights, T* sums)
    {
        T x = sums[0], y = sums[1], z = sums[2];
        Tiles.Accumulate<T, double>(a.C0, b.C0, c.C0, (byte*)weights, ref x, ref y, ref z);
        Tiles.Accumulate<T, double>(a.C1, b.C1, c.C1, (byte*)(weights + 1), ref x, ref y, ref z);
        Tiles.Accumulate<T, double>(a.C2, b.C2, c.C2, (byte*)(weights + 2), ref x, ref y, ref z);
        Tiles.Accumulate<T, double>(a.C3, b.C3, c.C3, (byte*)(weights + 3), ref x, ref y, ref z);
        sums[0] = x;
        sums[1] = y;
        sums[2] = z;
    }

    /// <summary>One curve's counter after two rounds, and in the end the noise of its four points.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Counter(T* curve, T second1)
    {
        public T C0 = T.Mix(second1, curve[0]), C1 = second1, C2 = curve[1], C3 = curve[2];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Scale(double* scales)
        {
            T.Scale(ref C0, scales);
            T.Scale(ref C1, scales + Group);
            T.Scale(ref C2, scales + 2 * Group);
            T.Scale(ref C3, scales + 3 * Group);
        }
    }
}
