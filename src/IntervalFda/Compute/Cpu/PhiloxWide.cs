using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// What <see cref="Philox"/> shares within a group of curves, for a resample a lane. The counter's words meet only
/// gradually: each of the first five products depends on the curve or on the point but not on both, so they are nearly
/// free. Floats have twice the lanes of words, so they take two registers of them: the halves.
/// </summary>
internal sealed unsafe class PhiloxWide<TWords> where TWords : unmanaged, IWords<TWords>
{
    /// <summary>The words that a curve gives to rounds two to four, with their keys.</summary>
    public const int Shares = 4;

    private const int Group = VariableLayout.Group;

    /// <summary>Round r's key is entries 2r and 2r + 1. Their high halves hold the key of round r − 1.</summary>
    public readonly TWords* Keys;

    /// <summary>Left in memory, they hold no register.</summary>
    public readonly TWords* Multipliers;

    /// <summary>For each block of points and each half, the second round's product of word 2.</summary>
    public readonly TWords* SecondProducts;

    /// <summary>For each half, each curve's shares.</summary>
    public readonly TWords* Curves;

    /// <summary>For each half, the first round's product of word 0.</summary>
    private readonly TWords* firstProducts;

    private readonly int halves, blocks;

    public PhiloxWide(ulong seed, int halves, int blocks, Arena arena)
    {
        (this.halves, this.blocks) = (halves, blocks);
        Keys = arena.Take<TWords>(2 * Philox.Rounds);
        Multipliers = arena.Take<TWords>(2);
        firstProducts = arena.Take<TWords>(halves);
        SecondProducts = arena.Take<TWords>((long)blocks * halves);
        Curves = arena.Take<TWords>(halves * Group * Shares);
        for (int entry = 0; entry < 2 * Philox.Rounds; entry++)
        {
            int round = entry / 2;
            var (start, step) = entry % 2 == 0 ? ((uint)seed, Philox.KeyStep0) : ((uint)(seed >> 32), Philox.KeyStep1);
            uint key = start + (uint)round * step;
            Lanes(Keys + entry).Fill((ulong)(key - step) << 32 | key);
        }
        Lanes(Multipliers).Fill(Philox.Multiplier0);
        Lanes(Multipliers + 1).Fill(Philox.Multiplier1);
    }

    /// <summary>Gives each lane its resample. Lanes past the last repeat it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SeekResamples(ReadOnlySpan<int> resamples)
    {
        for (int half = 0; half < halves; half++)
        {
            Span<ulong> products = Lanes(firstProducts + half);
            for (int n = 0; n < products.Length; n++)
            {
                // Floats take two words from each half in turn.
                int lane = halves == 1 ? n : 4 * (n / 2) + 2 * half + n % 2;
                products[n] = (ulong)(uint)resamples[Math.Min(lane, resamples.Length - 1)] * Philox.Multiplier0;
            }
            for (int block = 0; block < blocks; block++)
            {
                TWords word = TWords.Mix(firstProducts[half], TWords.All((uint)block), Keys[1]);
                SecondProducts[block * halves + half] = TWords.Multiply(word, Multipliers[1]);
            }
        }
    }

    /// <summary>Turns to a variable's group of curves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SeekCurves(int stream, int firstCurve)
    {
        TWords* keys = Keys, share = Curves;
        TWords m0 = Multipliers[0], m1 = Multipliers[1], word1 = TWords.All((uint)stream) ^ keys[0];
        for (int half = 0; half < halves; half++)
        {
            TWords word3 = firstProducts[half] ^ keys[3];
            ulong product = (ulong)firstCurve * Philox.Multiplier1;
            for (int curve = 0; curve < Group; curve++, share += Shares, product += Philox.Multiplier1)
            {
                TWords first1 = TWords.All(product), second0 = TWords.Multiply(TWords.Mix(first1, word1), m0);
                TWords third1 = TWords.Multiply(TWords.Mix(second0, word3), m1);
                share[0] = first1 ^ keys[2];
                share[1] = TWords.Mix(third1, keys[4]);
                share[2] = second0 ^ keys[5];
                share[3] = third1 ^ keys[6];
            }
        }
    }

    private static Span<ulong> Lanes(TWords* register) => new(register, sizeof(TWords) / sizeof(ulong));
}

/// <summary>A curve's counter at a block of points, in registers.</summary>
internal unsafe struct Counter<TWords> where TWords : unmanaged, IWords<TWords>
{
    public const int Words = 4;

    public TWords C0, C1, C2, C3;

    /// <summary>The counter after four rounds, with its halves swapped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Counter(TWords* shares, TWords second1, TWords key, TWords m0, TWords m1)
    {
        C0 = TWords.Multiply(TWords.Mix(second1, shares[0]), m0);
        C1 = TWords.Multiply(second1 ^ shares[1], m0);
        C3 = TWords.Multiply(TWords.Mix(C0, shares[2]), m1);
        C0 = TWords.Mix(C1, C0, key);
        C2 = TWords.Mix(C3, shares[3]);
    }

    /// <summary>Two rounds of three counters, which swap their halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Counter<TWords> a, ref Counter<TWords> b, ref Counter<TWords> c, TWords* key, TWords m0, TWords m1)
    {
        TWords.TwoRounds(ref a.C0, ref a.C1, ref a.C2, ref a.C3, key, m0, m1);
        TWords.TwoRounds(ref b.C0, ref b.C1, ref b.C2, ref b.C3, key, m0, m1);
        TWords.TwoRounds(ref c.C0, ref c.C1, ref c.C2, ref c.C3, key, m0, m1);
    }

    /// <summary>For counters whose halves are swapped, which it puts back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoSwapped(
        ref Counter<TWords> a, ref Counter<TWords> b, ref Counter<TWords> c, TWords* key, TWords m0, TWords m1)
    {
        TWords.TwoRounds(ref a.C2, ref a.C3, ref a.C0, ref a.C1, key, m0, m1);
        TWords.TwoRounds(ref b.C2, ref b.C3, ref b.C0, ref b.C1, key, m0, m1);
        TWords.TwoRounds(ref c.C2, ref c.C3, ref c.C0, ref c.C1, key, m0, m1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(TWords* words)
    {
        words[0] = C0;
        words[1] = C1;
        words[2] = C2;
        words[3] = C3;
    }
}
