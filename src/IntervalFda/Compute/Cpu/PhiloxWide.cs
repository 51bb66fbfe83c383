using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// <see cref="Philox"/> for a resample a lane and a group of curves at once. The counter's words meet only gradually:
/// each of the first five products depends on the curve or on the point but not on both, so they are nearly free.
/// </summary>
internal sealed unsafe class PhiloxWide<T> where T : unmanaged, ILanes<T>
{
    private const int Group = VariableLayout.Group, Points = BlockedMatrix.Points, Shares = 4;

    /// <summary>
    /// The bytes in an AVX-512 register. The JIT drops a branch on sizeof before it inlines, and one on T.Count only
    /// after, by when it has inlined all that it will and the loop is four times slower.
    /// </summary>
    private const int Wide = 64;

    /// <summary>Round r's key is entries 2r and 2r + 1. Their high halves hold the key of round r − 1.</summary>
    private readonly T* keys;

    /// <summary>
    /// The two multipliers, and the first round's product of word 0. Left in memory, they hold no register.
    /// </summary>
    private readonly T* multipliers, resamples;

    /// <summary>For each curve, the four words that it gives to rounds two to four, with their keys.</summary>
    private readonly T* curves;

    /// <summary>The noise of three curves in the block before, a row a point.</summary>
    private readonly T* waiting;

    public PhiloxWide(ulong seed, Arena arena)
    {
        keys = arena.Take<T>(2 * Philox.Rounds);
        multipliers = arena.Take<T>(2);
        resamples = arena.Take<T>(1);
        waiting = arena.Take<T>(3 * Points);
        curves = arena.Take<T>(Shares * Group);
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
        for (T* curve = curves, end = curve + Shares * Group; curve < end; curve += Shares,
            product += Philox.Multiplier1)
        {
            T first1 = T.AllBits(product), second0 = T.MultiplyWords(T.Mix(first1, word1), m0);
            curve[0] = first1 ^ key;
            T third1 = T.MultiplyWords(T.Mix(second0, word3), multipliers[1]);
            curve[1] = T.Mix(third1, keys[4]);
            curve[2] = second0 ^ keys[5];
            curve[3] = third1 ^ keys[6];
        }
    }

    /// <summary>Adds matrixᵀ × noise to the sums, where a point's noise is (word − 2³¹) × scale.</summary>
    /// <param name="matrix">A row for each point.</param>
    /// <param name="scales">A row for each point, and a column for each curve of the group.</param>
    /// <param name="sums">A row for each column of the matrix, and a column for each curve.</param>
    /// <param name="down">The distance between rows of the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddNoise(in BlockedMatrix matrix, double* scales, T* sums, nint down)
    {
        AddNoise(matrix, curves, scales, sums, down);
        if (sizeof(T) < Wide)
        {
            AddNoise(matrix, curves + 3 * Shares, scales + 3, sums + 3, down);
        }
    }

    /// <summary>
    /// AVX-512's thirty-two registers hold all six curves' counters, whose rounds keep the core busy. Sixteen hold
    /// three, whose rounds leave gaps. So there a block's last four columns wait, and fill the next block's gaps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddNoise(in BlockedMatrix matrix, T* curve, double* scales, T* sums, nint down)
    {
        double* weights = matrix.Entries, end = weights;
        T* sum = sums, noise = waiting, m = multipliers;
        for (int block = 0; block < matrix.Blocks; block++, scales += Points * Group)
        {
            Prefetch(scales);
            T second1 = T.MultiplyWords(T.Mix(*resamples, T.AllBits((uint)block) ^ keys[1]), m[1]);
            T m0 = m[0], m1 = m[1], fourth = keys[7];
            Counter a = new(curve, second1, fourth, m0, m1), b = new(curve + Shares, second1, fourth, m0, m1);
            Counter c = new(curve + 2 * Shares, second1, fourth, m0, m1), d = default, e = default, f = default;
            if (sizeof(T) == Wide)
            {
                d = new(curve + 3 * Shares, second1, fourth, m0, m1);
                e = new(curve + 4 * Shares, second1, fourth, m0, m1);
                f = new(curve + 5 * Shares, second1, fourth, m0, m1);
            }
            for (T* key = keys + 8, last = keys + 16; ; key += 8)
            {
                if (sizeof(T) < Wide && weights < end)
                {
                    AddWaiting(noise, ref weights, ref sum, down);
                }
                TwoSwapped(ref a, ref b, ref c, key, m[0], m[1]);
                if (sizeof(T) == Wide)
                {
                    TwoSwapped(ref d, ref e, ref f, key, m[0], m[1]);
                }
                else if (weights < end)
                {
                    AddWaiting(noise, ref weights, ref sum, down);
                }
                if (key == last)
                {
                    break;
                }
                TwoRounds(ref a, ref b, ref c, key + 4, m[0], m[1]);
                if (sizeof(T) == Wide)
                {
                    TwoRounds(ref d, ref e, ref f, key + 4, m[0], m[1]);
                }
            }

            Scale(ref a, ref b, ref c, scales);
            sum = sums + matrix.Spans[block].First * down;
            double* now = end += Points * matrix.Spans[block].Count;
            if (sizeof(T) == Wide)
            {
                Scale(ref d, ref e, ref f, scales + 3);
            }
            else if (block + 1 < matrix.Blocks)
            {
                a.Store(noise);
                b.Store(noise + 1);
                c.Store(noise + 2);
                now -= 4 * Points;
            }
            for (; weights < now; weights += Points, sum += down)
            {
                Add(ref a, ref b, ref c, weights, sum);
                if (sizeof(T) == Wide)
                {
                    Add(ref d, ref e, ref f, weights, sum + 3);
                }
            }
        }
    }

    /// <summary>
    /// Asks for a later block's three cache lines of scales, since a large problem's overflow the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* scales)
    {
        const int ahead = 256, line = 8;
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(scales + ahead);
            Sse.Prefetch0(scales + ahead + line);
            Sse.Prefetch0(scales + ahead + 2 * line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoRounds(ref Counter a, ref Counter b, ref Counter c, T* key, T m0, T m1)
    {
        T.TwoRounds(ref a.C0, ref a.C1, ref a.C2, ref a.C3, key, m0, m1);
        T.TwoRounds(ref b.C0, ref b.C1, ref b.C2, ref b.C3, key, m0, m1);
        T.TwoRounds(ref c.C0, ref c.C1, ref c.C2, ref c.C3, key, m0, m1);
    }

    /// <summary>For counters whose halves are swapped, which it puts back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoSwapped(ref Counter a, ref Counter b, ref Counter c, T* key, T m0, T m1)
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

    /// <summary>Adds one column from the waiting noise, and moves on to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWaiting(T* noise, ref double* weights, ref T* sums, nint down)
    {
        T x = sums[0], y = sums[1], z = sums[2];
        AddPoint(noise, T.All(weights[0]), ref x, ref y, ref z);
        AddPoint(noise + 3, T.All(weights[1]), ref x, ref y, ref z);
        AddPoint(noise + 6, T.All(weights[2]), ref x, ref y, ref z);
        AddPoint(noise + 9, T.All(weights[3]), ref x, ref y, ref z);
        sums[0] = x;
        sums[1] = y;
        sums[2] = z;
        weights += Points;
        sums += down;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPoint(T* noise, T weight, ref T x, ref T y, ref T z)
    {
        T.AddProduct(ref x, weight, noise);
        T.AddProduct(ref y, weight, noise + 1);
        T.AddProduct(ref z, weight, noise + 2);
    }

    /// <summary>A curve's counter after four rounds, with its halves swapped, and in the end its noise.</summary>
    private struct Counter
    {
        public T C0, C1, C2, C3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Counter(T* curve, T second1, T key, T m0, T m1)
        {
            C0 = T.MultiplyWords(T.Mix(second1, curve[0]), m0);
            C1 = T.MultiplyWords(second1 ^ curve[1], m0);
            C3 = T.MultiplyWords(T.Mix(C0, curve[2]), m1);
            C0 = T.Mix(C1, C0, key);
            C2 = T.Mix(C3, curve[3]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Scale(double* scales)
        {
            T.Scale(ref C0, scales);
            T.Scale(ref C1, scales + Group);
            T.Scale(ref C2, scales + 2 * Group);
            T.Scale(ref C3, scales + 3 * Group);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* noise)
        {
            noise[0] = C0;
            noise[3] = C1;
            noise[6] = C2;
            noise[9] = C3;
        }
    }
}
