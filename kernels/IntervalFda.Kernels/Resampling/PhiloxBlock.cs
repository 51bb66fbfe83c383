namespace IntervalFda.Kernels;

/// <summary>
/// The four words of Philox4x32-10, written round ILGPU's faults. The library's Philox defines it. Each word is the low
/// half of its field, which spares vector code from narrowing and widening in every round.
/// </summary>
internal readonly record struct PhiloxBlock(ulong A, ulong B, ulong C, ulong D)
{
    /// <summary>The first round, on a counter whose last word is 0. All of a curve's blocks share it.</summary>
    public PhiloxBlock Begin(uint key0, uint key1) => Round(key0, key1, 0);

    /// <summary>
    /// The words of the begun counter with another last word. It has no loop, as ILGPU has unrolled some wrongly.
    /// </summary>
    public PhiloxBlock Finish(uint key0, uint key1, uint last) => new PhiloxBlock(A, B, C ^ last, D)
        .Round(key0, key1, 1).Round(key0, key1, 2).Round(key0, key1, 3).Round(key0, key1, 4).Round(key0, key1, 5)
        .Round(key0, key1, 6).Round(key0, key1, 7).Round(key0, key1, 8).Round(key0, key1, 9);

    /// <summary>2³² × (u − ½) for the block's first four points, which take the words' low halves.</summary>
    public Quad<T> FirstDraws<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => new(Low<T>(A), Low<T>(B), Low<T>(C), Low<T>(D));

    /// <summary>The same for its last four points, which take the high halves.</summary>
    public Quad<T> LastDraws<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => new(High<T>(A), High<T>(B), High<T>(C), High<T>(D));

    // 2³² × (u − ½) is 2¹⁶ × half + 2¹⁵ − 2³¹, which is an int and is exact as a float.
    private static T Low<T>(ulong word)
        where T : unmanaged => Real.Of<T>((int)checked((word << 16 & uint.MaxValue) + 0x80008000));

    private static T High<T>(ulong word)
        where T : unmanaged => Real.Of<T>((int)(word & 0xFFFF0000 ^ 0x80008000));

    // ILGPU gives OpenCL unchecked unsigned arithmetic as signed C, where overflow is undefined. Checked arithmetic
    // stays unsigned.
    private PhiloxBlock Round(ulong key0, ulong key1, ulong round)
    {
        ulong p0 = Intrinsics.WideProduct((uint)A, 0xD2511F53), p1 = Intrinsics.WideProduct((uint)C, 0xCD9E8D57);
        ulong k0 = checked(key0 + round * 0x9E3779B9), k1 = checked(key1 + round * 0xBB67AE85);
        return new((p1 >> 32) ^ B ^ k0, p1, (p0 >> 32) ^ D ^ k1, p0);
    }
}
