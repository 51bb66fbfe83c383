namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>
/// A SIMD register of 64-bit lanes. Each lane belongs to another resample and none sees its neighbours, so code written
/// on lanes reads as scalar code and has no remainders. A lane holds a double, or a Philox word in its low half.
/// </summary>
internal unsafe interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T operator ^(T x, T y);

    static abstract T All(double value);

    static abstract T AllBits(ulong bits);

    /// <summary>sum += x × y, fused where the processor can. Returning the sum would cost a register copy.</summary>
    static abstract void AddProduct(ref T sum, T x, T y);

    /// <summary>The same with y left in memory, where it takes no register.</summary>
    static abstract void AddProduct(ref T sum, T x, T* y);

    /// <summary>The smaller of two numbers. What NaN gives is up to the processor.</summary>
    static abstract T Min(T x, T y);

    static abstract T Sqrt(T x);

    /// <summary>x > bound ? then : otherwise. NaN is above nothing.</summary>
    static abstract T IfAbove(T x, T bound, T then, T otherwise);

    static abstract bool AnyAbove(T x, T bound);

    static abstract double Sum(T x);

    /// <summary>The 64-bit product of the low halves.</summary>
    static abstract T MultiplyWords(T x, T y);

    /// <summary>The high half of the product, xor the word.</summary>
    static abstract T Mix(T product, T word);

    static abstract T Mix(T product, T word, T key);

    /// <summary>
    /// Two Philox rounds with the four entries of the key, which leave the counter as (c2, c3, c0, c1). Like the other
    /// operations that work in place, it gives the JIT no temporaries to spill.
    /// </summary>
    static abstract void TwoRounds(ref T c0, ref T c1, ref T c2, ref T c3, T* key, T m0, T m1);

    /// <summary>Turns a word into the double (word − 2³¹) × scale.</summary>
    static abstract void Scale(ref T word, double* scale);

    /// <summary>
    /// Packs the lanes below the bound at the destination, and counts them. It may write a whole vector.
    /// </summary>
    static abstract int StoreBelow(T x, T bound, double* destination);
}

/// <summary>
/// The bits of 2⁵² with a word in their low half are the double 2⁵² + word, which saves a conversion.
/// </summary>
internal static class Words
{
    /// <summary>The shuffle that swaps each lane's halves. Below 512 bits more ports can shuffle than shift.</summary>
    public const byte Swap = 0b10_11_00_01;
    public const ulong Mask = uint.MaxValue;
    public const double Zero = 1L << 52, Middle = Zero + (1L << 31);
}
