namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>
/// A SIMD register of 64-bit lanes, each with a Philox word in its low half, or a whole product of two words.
/// </summary>
internal unsafe interface IWords<T> where T : unmanaged, IWords<T>
{
    static abstract T operator ^(T x, T y);

    static abstract T All(ulong bits);

    /// <summary>The 64-bit product of the low halves.</summary>
    static abstract T Multiply(T x, T y);

    /// <summary>The high half of the product, xor the word.</summary>
    static abstract T Mix(T product, T word);

    static abstract T Mix(T product, T word, T key);

    /// <summary>
    /// Two Philox rounds with the four entries of the key, which leave the counter as (c2, c3, c0, c1). It works in
    /// place, which gives the JIT no temporaries to spill.
    /// </summary>
    static abstract void TwoRounds(ref T c0, ref T c1, ref T c2, ref T c3, T* key, T m0, T m1);
}

internal static class Words
{
    /// <summary>The shuffle that swaps each lane's halves. Below 512 bits more ports can shuffle than shift.</summary>
    public const byte Swap = 0b10_11_00_01;

    /// <summary>The shuffle that takes the low halves of two lanes from each of two registers.</summary>
    public const byte LowHalves = 0b10_00_10_00;

    public const ulong HighDraw = 0xFFFF_0000;

    /// <summary>Flipping these bits of x × 2¹⁶ gives the signed integer (x + ½ − 2¹⁵) × 2¹⁶.</summary>
    public const int Centring = unchecked((int)0x8000_8000);

    /// <summary>
    /// The bits of 2⁵² with a word in their low half are the double 2⁵² + word, which saves a conversion.
    /// </summary>
    public const double Zero = 1L << 52, Middle = Zero + (1L << 31) - (1 << 15);
}
