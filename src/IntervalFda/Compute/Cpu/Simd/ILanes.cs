namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>
/// A SIMD register of floats or of doubles. Each lane belongs to another resample and none sees its neighbours, so code
/// written on lanes reads as scalar code and has no remainders.
/// </summary>
internal unsafe interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    /// <summary>The value in every lane, rounded if the lanes are floats.</summary>
    static abstract T All(double value);

    /// <summary>A number of the lanes' own type, from memory, in every lane.</summary>
    static abstract T Broadcast(void* number);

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

    /// <summary>
    /// (u − ½) × 2³² for the draws u in the low and the high 16 bits of an <see cref="IWords{T}"/> of the same width.
    /// Doubles read the first register alone. Floats take two words from each of the two in turn.
    /// </summary>
    static abstract void SplitDraws(void* first, void* second, out T low, out T high);

    /// <summary>Stores lanes of floats as doubles: the first half, and the second.</summary>
    static abstract void Widen(T x, double* first, double* second);
}
