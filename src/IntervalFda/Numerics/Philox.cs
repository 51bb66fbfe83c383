namespace IntervalFda.Numerics;

/// <summary>What a random number is for. It is part of the counter, so no two uses share a number.</summary>
internal enum Purpose : uint
{
    Draws = 0,
    ResidualPicks = 1,
    Splits = 2,
    Simulation = 3,
    Bootstrap = 4,
    Permutations = 5,
}

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). The key is the seed, low word first, and the counter is
/// (resample, purpose × 2²⁸ + variable, curve, block of points).
/// </summary>
internal static class Philox
{
    public const int Rounds = 10;
    public const uint Multiplier0 = 0xD2511F53, Multiplier1 = 0xCD9E8D57;
    public const uint KeyStep0 = 0x9E3779B9, KeyStep1 = 0xBB67AE85;

    /// <summary>MCM's draws have 16 bits each, so a block holds eight.</summary>
    public const int DrawLevels = 1 << 16, DrawsInBlock = 8;

    /// <summary>2⁻³².</summary>
    public const double Unit = 1.0 / 4294967296.0;

    public static void Block(ulong seed, uint c0, uint c1, uint c2, uint c3, Span<uint> words)
    {
        uint k0 = (uint)seed, k1 = (uint)(seed >> 32);
        for (int round = 0; round < Rounds; round++, k0 += KeyStep0, k1 += KeyStep1)
        {
            ulong p0 = (ulong)Multiplier0 * c0, p1 = (ulong)Multiplier1 * c2;
            (c0, c1, c2, c3) = ((uint)(p1 >> 32) ^ c1 ^ k0, (uint)p1, (uint)(p0 >> 32) ^ c3 ^ k1, (uint)p0);
        }
        (words[0], words[1], words[2], words[3]) = (c0, c1, c2, c3);
    }

    /// <summary>The uniforms u = (x + ½) / 2³² of one curve's points, four to a block.</summary>
    public static void Uniforms(ulong seed, Purpose purpose, int resample, int variable, int curve, Span<double> points)
    {
        Span<uint> words = stackalloc uint[4];
        for (int j = 0; j < points.Length; j++)
        {
            if (j % 4 == 0)
            {
                Block(seed, (uint)resample, (uint)Stream(purpose, variable), (uint)curve, (uint)j / 4, words);
            }
            points[j] = (words[j % 4] + 0.5) * Unit;
        }
    }

    /// <summary>
    /// Where in their intervals MCM draws a curve's points: u = (x + ½) / 2¹⁶, which has the uniform's mean and all but
    /// 2e-10 of its variance. The low halves of a block's words are its first four points' draws.
    /// </summary>
    public static void Draws(ulong seed, int resample, int variable, int curve, Span<double> points)
    {
        Span<uint> words = stackalloc uint[4];
        uint stream = (uint)Stream(Purpose.Draws, variable);
        for (int j = 0; j < points.Length; j++)
        {
            if (j % DrawsInBlock == 0)
            {
                Block(seed, (uint)resample, stream, (uint)curve, (uint)j / DrawsInBlock, words);
            }
            uint half = j % DrawsInBlock < 4 ? words[j % 4] & ushort.MaxValue : words[j % 4] >> 16;
            points[j] = (half + 0.5) / DrawLevels;
        }
    }

    /// <summary>The counter's second word.</summary>
    public static int Stream(Purpose purpose, int variable) => (int)purpose << 28 | variable;

    /// <summary>Independent whole numbers from 0 to bound − 1.</summary>
    public static int[] Picks(ulong seed, Purpose purpose, int resample, int variable, int count, int bound)
    {
        var uniforms = new double[count];
        Uniforms(seed, purpose, resample, variable, 0, uniforms);
        return Array.ConvertAll(uniforms, u => (int)(u * bound));
    }

    /// <summary>A random order of 0, 1, …, count − 1, by Fisher and Yates's shuffle.</summary>
    public static int[] Permutation(ulong seed, Purpose purpose, int resample, int variable, int count)
    {
        var uniforms = new double[count];
        Uniforms(seed, purpose, resample, variable, 0, uniforms);
        int[] order = Arrays.Indices(count);
        for (int i = count - 1; i > 0; i--)
        {
            int other = (int)(uniforms[i] * (i + 1));
            (order[i], order[other]) = (order[other], order[i]);
        }
        return order;
    }
}
