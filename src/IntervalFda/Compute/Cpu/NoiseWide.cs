using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>Draws the noise of a group of curves and projects it. A point's noise is (word − 2³¹) × scale.</summary>
internal unsafe interface INoise<T, TReal> where T : unmanaged where TReal : unmanaged, INumber<TReal>
{
    void SeekResamples(ReadOnlySpan<int> resamples);

    /// <summary>Adds matrixᵀ × noise to the sums.</summary>
    /// <param name="stream">The variable's word in the Philox counter.</param>
    /// <param name="firstCurve">Where the group starts.</param>
    /// <param name="matrix">A row for each point.</param>
    /// <param name="scales">A row for each point, and a column for each curve of the group.</param>
    /// <param name="sums">A row for each column of the matrix, and a column for each curve.</param>
    /// <param name="down">The distance between rows of the sums.</param>
    void Add(int stream, int firstCurve, in BlockedMatrix<TReal> matrix, TReal* scales, T* sums, nint down);
}

internal static unsafe class NoiseWide
{
    public static INoise<T, TReal> Create<T, TReal>(ulong seed, DrawKind draws, int mostPoints, Arena arena)
        where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal> => draws == DrawKind.Short
        ? Create<T, TReal, ushort>(seed, (mostPoints + 7) / 8, arena)
        : Create<T, TReal, uint>(seed, (mostPoints + 3) / 4, arena);

    private static INoise<T, TReal> Create<T, TReal, TDraw>(ulong seed, int counters, Arena arena)
        where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal> where TDraw : unmanaged =>
        sizeof(T) switch
        {
            64 => new NoiseWide<T, TReal, Words512, TDraw>(seed, counters, arena),
            32 => new NoiseWide<T, TReal, Words256, TDraw>(seed, counters, arena),
            _ => new NoiseWide<T, TReal, Words128, TDraw>(seed, counters, arena),
        };
}

/// <summary>
/// The words go from Philox's last round to the products without leaving the registers. AVX-512's thirty-two hold six
/// counters, whose rounds keep the core busy: six curves of doubles, or both halves of three curves of floats. Sixteen
/// hold three, whose rounds leave gaps. So there a block's last four columns of doubles wait, and fill the next block's
/// gaps. Floats have half the products, and are quicker without that.
/// </summary>
/// <remarks>
/// The JIT drops a branch on sizeof before it inlines, and one on a property only after, by when it has inlined all
/// that it will and the loop is four times slower.
/// </remarks>
internal sealed unsafe class NoiseWide<T, TReal, TWords, TDraw>(ulong seed, int counters, Arena arena)
    : INoise<T, TReal>
    where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal> where TWords : unmanaged, IWords<TWords>
    where TDraw : unmanaged
{
    private const int Group = VariableLayout.Group, Points = BlockedMatrix<TReal>.Points;
    private const int Shares = PhiloxWide<TWords>.Shares, Wide = 64, Float = sizeof(float), Short = sizeof(ushort);

    private readonly PhiloxWide<TWords> philox = new(seed, halves: sizeof(ulong) / sizeof(TReal), counters, arena);

    /// <summary>The noise of three curves in the block before, a row a point.</summary>
    private readonly T* waiting = arena.Take<T>(3 * Points);

    /// <summary>The words of the first half of three curves, where there are no registers for them.</summary>
    private readonly TWords* firstHalf = arena.Take<TWords>(3 * Points);

    /// <summary>Short draws take a counter for two blocks, and this holds the second's words.</summary>
    private readonly Counter<TWords>* nextBlock = arena.Take<Counter<TWords>>(6);

    public void SeekResamples(ReadOnlySpan<int> resamples) => philox.SeekResamples(resamples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int stream, int firstCurve, in BlockedMatrix<TReal> matrix, TReal* scales, T* sums, nint down)
    {
        philox.SeekCurves(stream, firstCurve);
        Add(matrix, philox.Curves, scales, sums, down);
        if (sizeof(T) < Wide || sizeof(TReal) == Float)
        {
            Add(matrix, philox.Curves + 3 * Shares, scales + 3, sums + 3, down);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Add(in BlockedMatrix<TReal> matrix, TWords* curves, TReal* scales, T* sums, nint down)
    {
        TReal* weights = matrix.Entries, end = weights;
        T* sum = sums, noise = waiting;
        TWords* keys = philox.Keys, m = philox.Multipliers, seconds = philox.SecondProducts;
        for (int block = 0; block < matrix.Blocks; block++, scales += Points * Group)
        {
            Prefetch(scales);
            Counter<TWords> a, b, c, d = default, e = default, f = default;
            for (nint half = 0; ; half++)
            {
                Counter<TWords>* next = nextBlock + 3 * half;
                if (sizeof(TDraw) == Short && block % 2 == 1)
                {
                    while (sizeof(T) < Wide && sizeof(TReal) > Float && weights < end)
                    {
                        AddWaiting(noise, ref weights, ref sum, down);
                    }
                    a = next[0];
                    b = next[1];
                    c = next[2];
                    if (sizeof(T) == Wide)
                    {
                        d = next[3];
                        e = next[4];
                        f = next[5];
                    }
                }
                else
                {
                    TWords* shares = curves + half * Group * Shares;
                    TWords m0 = m[0], m1 = m[1], fourth = keys[7];
                    TWords second1 = *seconds++;
                    a = new(shares, second1, fourth, m0, m1);
                    b = new(shares + Shares, second1, fourth, m0, m1);
                    c = new(shares + 2 * Shares, second1, fourth, m0, m1);
                    if (sizeof(T) == Wide)
                    {
                        shares += sizeof(TReal) == Float ? Group * Shares : 3 * Shares;
                        if (sizeof(TReal) == Float)
                        {
                            second1 = *seconds++;
                        }
                        d = new(shares, second1, fourth, m0, m1);
                        e = new(shares + Shares, second1, fourth, m0, m1);
                        f = new(shares + 2 * Shares, second1, fourth, m0, m1);
                    }
                    for (TWords* key = keys + 8, last = keys + 16; ; key += 8)
                    {
                        if (sizeof(T) < Wide && sizeof(TReal) > Float && weights < end)
                        {
                            AddWaiting(noise, ref weights, ref sum, down);
                        }
                        Counter<TWords>.TwoSwapped(ref a, ref b, ref c, key, m[0], m[1]);
                        if (sizeof(T) == Wide)
                        {
                            Counter<TWords>.TwoSwapped(ref d, ref e, ref f, key, m[0], m[1]);
                        }
                        else if (sizeof(TReal) > Float && weights < end)
                        {
                            AddWaiting(noise, ref weights, ref sum, down);
                        }
                        if (key == last)
                        {
                            break;
                        }
                        Counter<TWords>.TwoRounds(ref a, ref b, ref c, key + 4, m[0], m[1]);
                        if (sizeof(T) == Wide)
                        {
                            Counter<TWords>.TwoRounds(ref d, ref e, ref f, key + 4, m[0], m[1]);
                        }
                    }
                    if (sizeof(TDraw) == Short)
                    {
                        a.Split((TWords*)next);
                        b.Split((TWords*)(next + 1));
                        c.Split((TWords*)(next + 2));
                    }
                    if (sizeof(TDraw) == Short && sizeof(T) == Wide)
                    {
                        d.Split((TWords*)(next + 3));
                        e.Split((TWords*)(next + 4));
                        f.Split((TWords*)(next + 5));
                    }
                }
                if (sizeof(T) == Wide || sizeof(TReal) > Float || half == 1)
                {
                    break;
                }
                a.Store(firstHalf);
                b.Store(firstHalf + Points);
                c.Store(firstHalf + 2 * Points);
            }

            Noise x, y, z, u = default, v = default, w = default;
            if (sizeof(TReal) > Float)
            {
                x = new(ref a, scales);
                y = new(ref b, scales + 1);
                z = new(ref c, scales + 2);
                if (sizeof(T) == Wide)
                {
                    u = new(ref d, scales + 3);
                    v = new(ref e, scales + 4);
                    w = new(ref f, scales + 5);
                }
            }
            else if (sizeof(T) == Wide)
            {
                x = new(ref a, ref d, scales);
                y = new(ref b, ref e, scales + 1);
                z = new(ref c, ref f, scales + 2);
            }
            else
            {
                var stored = (Counter<TWords>*)firstHalf;
                x = new(ref stored[0], ref a, scales);
                y = new(ref stored[1], ref b, scales + 1);
                z = new(ref stored[2], ref c, scales + 2);
            }

            sum = sums + matrix.Spans[block].First * down;
            end += Points * matrix.Spans[block].Count;
            TReal* now = end;
            if (sizeof(T) < Wide && sizeof(TReal) > Float && block + 1 < matrix.Blocks)
            {
                x.Store(noise);
                y.Store(noise + 1);
                z.Store(noise + 2);
                now -= 4 * Points;
            }
            for (; weights < now; weights += Points, sum += down)
            {
                AddColumn(ref x, ref y, ref z, weights, sum);
                if (sizeof(T) == Wide && sizeof(TReal) > Float)
                {
                    AddColumn(ref u, ref v, ref w, weights, sum + 3);
                }
            }
        }
    }

    /// <summary>Asks for a later block's scales, since a large problem's overflow the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(TReal* scales)
    {
        const int ahead = 2048, line = 64;
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)scales + ahead);
            Sse.Prefetch0((byte*)scales + ahead + line);
        }
        if (Sse.IsSupported && sizeof(TReal) > Float)
        {
            Sse.Prefetch0((byte*)scales + ahead + 2 * line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(ref Noise a, ref Noise b, ref Noise c, TReal* weights, T* sums)
    {
        T x = sums[0], y = sums[1], z = sums[2];
        T weight = T.Broadcast(weights);
        T.AddProduct(ref x, a.P0, weight);
        T.AddProduct(ref y, b.P0, weight);
        T.AddProduct(ref z, c.P0, weight);
        weight = T.Broadcast(weights + 1);
        T.AddProduct(ref x, a.P1, weight);
        T.AddProduct(ref y, b.P1, weight);
        T.AddProduct(ref z, c.P1, weight);
        weight = T.Broadcast(weights + 2);
        T.AddProduct(ref x, a.P2, weight);
        T.AddProduct(ref y, b.P2, weight);
        T.AddProduct(ref z, c.P2, weight);
        weight = T.Broadcast(weights + 3);
        T.AddProduct(ref x, a.P3, weight);
        T.AddProduct(ref y, b.P3, weight);
        T.AddProduct(ref z, c.P3, weight);
        sums[0] = x;
        sums[1] = y;
        sums[2] = z;
    }

    /// <summary>Adds one column from the waiting noise, and moves on to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWaiting(T* noise, ref TReal* weights, ref T* sums, nint down)
    {
        T x = sums[0], y = sums[1], z = sums[2];
        AddPoint(noise, T.Broadcast(weights), ref x, ref y, ref z);
        AddPoint(noise + 3, T.Broadcast(weights + 1), ref x, ref y, ref z);
        AddPoint(noise + 6, T.Broadcast(weights + 2), ref x, ref y, ref z);
        AddPoint(noise + 9, T.Broadcast(weights + 3), ref x, ref y, ref z);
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

    /// <summary>A curve's noise at a block's points, in registers.</summary>
    private readonly struct Noise
    {
        public readonly T P0, P1, P2, P3;

        /// <summary>As doubles.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Noise(ref Counter<TWords> words, TReal* scales)
        {
            T.Scale(out P0, ref words.C0, scales);
            T.Scale(out P1, ref words.C1, scales + Group);
            T.Scale(out P2, ref words.C2, scales + 2 * Group);
            T.Scale(out P3, ref words.C3, scales + 3 * Group);
        }

        /// <summary>As floats, from both halves.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Noise(ref Counter<TWords> first, ref Counter<TWords> second, TReal* scales)
        {
            T.Scale(out P0, ref first.C0, ref second.C0, scales);
            T.Scale(out P1, ref first.C1, ref second.C1, scales + Group);
            T.Scale(out P2, ref first.C2, ref second.C2, scales + 2 * Group);
            T.Scale(out P3, ref first.C3, ref second.C3, scales + 3 * Group);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(T* noise)
        {
            noise[0] = P0;
            noise[3] = P1;
            noise[6] = P2;
            noise[9] = P3;
        }
    }
}
