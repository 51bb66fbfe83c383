using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    /// <summary>The first round's product of word 0.</summary>
    private readonly T* resamples;

    /// <summary>For each curve, its share of word 0 after two rounds, and then words 2 and 3.</summary>
    private readonly T* curves;

    public PhiloxWide(ulong seed, Arena arena)
    {
        keys = arena.Take<T>(2 * Philox.Rounds);
        resamples = arena.Take<T>(1);
        curves = arena.Take<T>(3 * Group);
        for (int entry = 0; entry < 2 * Philox.Rounds; entry++)
        {
            uint step = entry % 2 == 0 ? Philox.KeyStep0 : Philox.KeyStep1;
            uint key = (uint)(seed >> entry % 2 * 32) + (uint)entry / 2 * step;
            new Span<ulong>(keys + entry, T.Count).Fill((ulong)(key - step) << 32 | key);
        }
    }

    /// <summary>Gives the lanes consecutive resamples.</summary>
    public void SeekResamples(int first)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            ((ulong*)resamples)[lane] = (ulong)(uint)(first + lane) * Philox.Multiplier0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SeekCurves(int variable, int first)
    {
        for (int c = 0; c < Group; c++)
        {
            T first1 = T.AllBits((ulong)(first + c) * Philox.Multiplier1);
            T second0 = T.MultiplyWords(T.Mix(first1, T.AllBits((uint)variable)) ^ keys[0], T.AllBits(Philox.Multiplier0));
            curves[3 * c] = first1 ^ keys[2];
            curves[3 * c + 1] = T.Mix(second0, *resamples) ^ keys[3];
            curves[3 * c + 2] = second0;
        }
    }

    /// <summary>
    /// Writes (word − 2³¹) × scale for the points from a multiple of 4 on, rounding their count up to one. Scales and
    /// draws have a row a point and a column for each curve of the group.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int firstPoint, int points, double* scales, T* draws)
    {
        if (T.Count == 8)
        {
            Philox512.Draw((Vector512<ulong>*)keys, *(Vector512<ulong>*)resamples, (Vector512<ulong>*)curves,
                firstPoint, points, scales, (Vector512<double>*)draws);
            return;
        }
        // Sixteen registers hold two counters. The rounds are written out, since in a loop the JIT spills them.
        T m0 = T.AllBits(Philox.Multiplier0), m1 = T.AllBits(Philox.Multiplier1);
        T* end = draws + points * Group, key = keys;
        for (uint block = (uint)firstPoint / 4; draws < end; block++, draws += 3 * Group, scales += 3 * Group)
        {
            T second1 = T.MultiplyWords(T.Mix(*resamples, T.AllBits(block)) ^ key[1], m1);
            for (T* curve = curves, last = draws + Group; draws < last; draws += 2, scales += 2, curve += 6)
            {
                Counter a2 = new(T.Mix(second1, curve[0]), second1, curve[1], curve[2]);
                Counter b2 = new(T.Mix(second1, curve[3]), second1, curve[4], curve[5]);
                Counter a4 = a2.TwoRounds(key + 6, m0, m1), b4 = b2.TwoRounds(key + 6, m0, m1);
                Counter a6 = a4.TwoRounds(key + 10, m0, m1), b6 = b4.TwoRounds(key + 10, m0, m1);
                Counter a8 = a6.TwoRounds(key + 14, m0, m1), b8 = b6.TwoRounds(key + 14, m0, m1);
                Counter a10 = a8.TwoRounds(key + 18, m0, m1), b10 = b8.TwoRounds(key + 18, m0, m1);
                a10.Store(scales, draws);
                b10.Store(scales + 1, draws + 1);
            }
        }
    }

    private readonly struct Counter(T c0, T c1, T c2, T c3)
    {
        /// <summary>
        /// A product's high half meets this round's key and its low half the next round's, so the second round's entry
        /// of the keys applies both with one xor.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Counter TwoRounds(T* key, T m0, T m1)
        {
            T p0 = T.MultiplyWords(c0, m0) ^ key[1], p1 = T.MultiplyWords(c2, m1) ^ key[0];
            T q0 = T.MultiplyWords(T.Mix(p1, c1), m0), q1 = T.MultiplyWords(T.Mix(p0, c3), m1);
            return new(T.Mix(q1, p1), q1, T.Mix(q0, p0), q0);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(double* scales, T* draws)
        {
            draws[0] = T.Centred(c0) * T.All(scales[0]);
            draws[Group] = T.Centred(c1) * T.All(scales[Group]);
            draws[2 * Group] = T.Centred(c2) * T.All(scales[2 * Group]);
            draws[3 * Group] = T.Centred(c3) * T.All(scales[3 * Group]);
        }
    }
}
