using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Word = System.Runtime.Intrinsics.Vector512<ulong>;

namespace IntervalFda;

/// <summary>
/// <see cref="PhiloxWide{T}.Draw"/> with 32 registers, which hold the counters of all six curves of a group, and a
/// three-way xor. It is on bare vectors because the JIT stops inlining at this many wrapped ones. Without AVX-512
/// two instructions are imitated, so that any machine can test the rest.
/// </summary>
internal static unsafe class Philox512
{
    private const int Group = VariableLayout.Group;
    private const byte XorOfThree = 0xF0 ^ 0xCC ^ 0xAA;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draw(
        Word* keys, Word resamples, Word* curves, int firstPoint, int points, double* scales, Vector512<double>* draws)
    {
        Word m0 = Vector512.Create((ulong)Philox.Multiplier0), m1 = Vector512.Create((ulong)Philox.Multiplier1);
        for (int j = 0; j < points; j += 4, scales += 4 * Group, draws += 4 * Group)
        {
            Word second1 = Multiply(Mix(resamples, Vector512.Create((ulong)((uint)(firstPoint + j) / 4)), keys[1]), m1);
            Counter a = new(curves, second1), b = new(curves + 3, second1), c = new(curves + 6, second1);
            Counter d = new(curves + 9, second1), e = new(curves + 12, second1), f = new(curves + 15, second1);
            Word* key = keys + 4;
            do
            {
                a.TwoRounds(key, m0, m1);
                b.TwoRounds(key, m0, m1);
                c.TwoRounds(key, m0, m1);
                d.TwoRounds(key, m0, m1);
                e.TwoRounds(key, m0, m1);
                f.TwoRounds(key, m0, m1);
                key += 4;
            }
            while (key < keys + 2 * Philox.Rounds);
            a.Store(scales, draws);
            b.Store(scales + 1, draws + 1);
            c.Store(scales + 2, draws + 2);
            d.Store(scales + 3, draws + 3);
            e.Store(scales + 4, draws + 4);
            f.Store(scales + 5, draws + 5);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Word Multiply(Word x, Word y) =>
        Avx512F.IsSupported ? Avx512F.Multiply(x.AsUInt32(), y.AsUInt32()) : ImitateMultiply(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Word Mix(Word product, Word word, Word key) => Avx512F.IsSupported
        ? Avx512F.TernaryLogic(Avx512F.Shuffle(product.AsUInt32(), Words.Swap).AsUInt64(), word, key, XorOfThree)
        : ImitateMix(product, word, key);

    private static Word ImitateMultiply(Word x, Word y) => (x << 32 >> 32) * (y << 32 >> 32);

    private static Word ImitateMix(Word product, Word word, Word key) => (product >> 32 | product << 32) ^ word ^ key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Centred(Word word) =>
        ((word & Vector512.Create(Words.Mask)).AsDouble() | Vector512.Create(Words.Zero)) - Vector512.Create(Words.Middle);

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Counter(Word* curve, Word second1)
    {
        private Word c0 = second1 >> 32 ^ curve[0], c1 = second1, c2 = curve[1], c3 = curve[2];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TwoRounds(Word* key, Word m0, Word m1)
        {
            Word p0 = Multiply(c0, m0), p1 = Multiply(c2, m1);
            c0 = Mix(p1, c1, key[0]);
            c2 = Mix(p0, c3, key[1]);
            c3 = Multiply(c0, m0);
            c1 = Multiply(c2, m1);
            c0 = Mix(c1, p1, key[2]);
            c2 = Mix(c3, p0, key[3]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* scales, Vector512<double>* draws)
        {
            draws[0] = Centred(c0) * scales[0];
            draws[Group] = Centred(c1) * scales[Group];
            draws[2 * Group] = Centred(c2) * scales[2 * Group];
            draws[3 * Group] = Centred(c3) * scales[3 * Group];
        }
    }
}
