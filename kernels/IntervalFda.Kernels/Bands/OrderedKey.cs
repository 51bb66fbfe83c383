namespace IntervalFda.Kernels;

/// <summary>
/// Doubles as whole numbers in the same order. They can be bisected to the last bit in 64 steps, and a consumer card
/// compares them many times faster than doubles.
/// </summary>
internal static class OrderedKey
{
    public static long Of(double value) => Flip((long)Interop.FloatAsInt(value));

    public static double Value(long key) => Interop.IntAsFloat((ulong)Flip(key));

    private static long Flip(long bits) => bits < 0 ? bits ^ long.MaxValue : bits;
}
