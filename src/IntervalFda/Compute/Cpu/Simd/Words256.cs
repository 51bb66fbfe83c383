using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Bare = System.Runtime.Intrinsics.Vector256<ulong>;

namespace IntervalFda.Compute.Cpu.Simd;

internal unsafe struct Words256(Bare value) : IWords<Words256>
{
    private Bare v = value;

    public static Words256 operator ^(Words256 x, Words256 y) => new(x.v ^ y.v);

    public static Words256 All(ulong bits) => new(Vector256.Create(bits));

    public static Words256 Multiply(Words256 x, Words256 y) => new(Multiply(x.v, y.v));

    public static Words256 Mix(Words256 product, Words256 word) => new(High(product.v) ^ word.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 Mix(Words256 product, Words256 word, Words256 key) =>
        new(High(product.v) ^ (word.v ^ key.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Words256 c0, ref Words256 c1, ref Words256 c2, ref Words256 c3, Words256* key, Words256 m0, Words256 m1)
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
        Avx2.IsSupported ? Avx2.Multiply(x.AsUInt32(), y.AsUInt32())
        : (x << 32 >> 32) * (y << 32 >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare High(Bare x) =>
        Avx2.IsSupported ? Avx2.Shuffle(x.AsUInt32(), Words.Swap).AsUInt64() : x >> 32;

    private static Bare Xor(Bare x, Bare y) => x ^ y;
}
