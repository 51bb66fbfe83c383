namespace IntervalFda.Kernels;

/// <summary>The four words of Philox4x32-10, written round ILGPU's faults. The library's Philox defines it.</summary>
internal readonly record struct PhiloxBlock(uint A, uint B, uint C, uint D)
{
    // ILGPU gives OpenCL unchecked unsigned arithmetic as signed C, where overflow is undefined. So the products are
    // checked, which keeps them unsigned, and the keys are summed in 64 bits, where they cannot overflow.
    public PhiloxBlock Round(uint key0, uint key1, long round)
    {
        ulong p0 = checked(0xD2511F53UL * A), p1 = checked(0xCD9E8D57UL * C);
        uint k0 = (uint)(key0 + round * 0x9E3779B9L), k1 = (uint)(key1 + round * 0xBB67AE85L);
        return new((uint)(p1 >> 32) ^ B ^ k0, (uint)p1, (uint)(p0 >> 32) ^ D ^ k1, (uint)p0);
    }
}

/// <summary>Two blocks whose rounds alternate, so that one runs while the other waits for its products.</summary>
internal readonly record struct PhiloxPair(PhiloxBlock One, PhiloxBlock Two)
{
    /// <summary>Turns counters into random words. It has no loop, as ILGPU has unrolled some wrongly.</summary>
    public PhiloxPair Encrypt(uint key0, uint key1) =>
        Round(key0, key1, 0).Round(key0, key1, 1).Round(key0, key1, 2).Round(key0, key1, 3).Round(key0, key1, 4)
            .Round(key0, key1, 5).Round(key0, key1, 6).Round(key0, key1, 7).Round(key0, key1, 8).Round(key0, key1, 9);

    private PhiloxPair Round(uint key0, uint key1, long round) =>
        new(One.Round(key0, key1, round), Two.Round(key0, key1, round));
}
