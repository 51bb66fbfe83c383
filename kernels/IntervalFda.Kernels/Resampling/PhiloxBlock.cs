namespace IntervalFda.Kernels;

/// <summary>
/// The four words of Philox4x32-10, written round ILGPU's faults. The library's Philox defines it. Each word is the low
/// half of its field, which spares vector code from narrowing and widening in every round.
/// </summary>
internal readonly record struct PhiloxBlock(ulong A, ulong B, ulong C, ulong D)
{
    /// <summary>Turns a counter into random words. It has no loop, as ILGPU has unrolled some wrongly.</summary>
    public PhiloxBlock Encrypt(uint key0, uint key1) =>
        Round(key0, key1, 0).Round(key0, key1, 1).Round(key0, key1, 2).Round(key0, key1, 3).Round(key0, key1, 4)
            .Round(key0, key1, 5).Round(key0, key1, 6).Round(key0, key1, 7).Round(key0, key1, 8).Round(key0, key1, 9);

    /// <summary>The words' low halves (0) or high halves (1), packed so that they wait in two registers.</summary>
    public ulong Halves(int which) =>
        Half(A, which) | Half(B, which) << 16 | Half(C, which) << 32 | Half(D, which) << 48;

    /// <summary>Words whose top 16 bits are those halves, followed by a 1.</summary>
    public static PhiloxBlock Of(ulong halves) =>
        new(Widen(halves, 0), Widen(halves, 1), Widen(halves, 2), Widen(halves, 3));

    private static ulong Half(ulong word, int which) => (word >> (16 * which)) & 0xFFFF;

    private static ulong Widen(ulong halves, int which) => Half(halves, which) << 16 | 0x8000;

    // ILGPU gives OpenCL unchecked unsigned arithmetic as signed C, where overflow is undefined. Checked arithmetic
    // stays unsigned.
    private PhiloxBlock Round(ulong key0, ulong key1, ulong round)
    {
        ulong p0 = checked(0xD2511F53 * (A & uint.MaxValue)), p1 = checked(0xCD9E8D57 * (C & uint.MaxValue));
        ulong k0 = checked(key0 + round * 0x9E3779B9), k1 = checked(key1 + round * 0xBB67AE85);
        return new((p1 >> 32) ^ B ^ k0, p1, (p0 >> 32) ^ D ^ k1, p0);
    }
}
