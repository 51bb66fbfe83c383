using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Bare = System.Runtime.Intrinsics.Vector128<ulong>;

namespace IntervalFda.Compute.Cpu.Simd;

internal unsafe struct Words128(Bare value) : IWords<Words128>
{
    private Bare v = value;

    public static Words128 operator ^(Words128 x, Words128 y) => new(x.v ^ y.v);

    public static Words128 All(ulong bits) => new(Vector128.Create(bits));

    public static Words128 Multiply(Words128 x, Words128 y) => new(Multiply(x.v, y.v));

    public static Words128 Mix(Words128 product, Words128 word) => new(High(product.v) ^ word.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words128 Mix(Words128 product, Words128 word, Words128 key) =>
        new(High(product.v) ^ (word.v ^ key.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Words128 c0, ref Words128 c1, ref Words128 c2, ref Words128 c3, Words128* key, Words128 m0, Words128 m1)
    {
        // The high half of a key is the round before's, so one xor with a product applies both.
        c0.v = Xor(Multiply(c0.v, m0.v), key[3].v);
        c2.v = Xor(Multiply(c2.v, m1.v), key[2].v);
        c1.v = Multiply(Xor(c1.v, High(c2.v)), m0.v);
        c3.v = Multiply(Xor(c3.v, High(c0.v)), m1.v);
        c2.v = Xor(c2.v, High(c3.v));
        c0.v = Xor(c0.v, High(c1.v));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Multiply(Bare x, Bare y) =>
        Sse2.IsSupported ? Sse2.Multiply(x.AsUInt32(), y.AsUInt32())
        : AdvSimd.IsSupported ? AdvSimd.MultiplyWideningLower(
            AdvSimd.ExtractNarrowingLower(x), AdvSimd.ExtractNarrowingLower(y))
        : (x << 32 >> 32) * (y << 32 >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare High(Bare x) =>
        Sse2.IsSupported ? Sse2.Shuffle(x.AsUInt32(), Words.Swap).AsUInt64() : x >> 32;

    private static Bare Xor(Bare x, Bare y) => x ^ y;
}
