using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Bare = System.Runtime.Intrinsics.Vector512<ulong>;

namespace IntervalFda.Compute.Cpu.Simd;

internal unsafe struct Words512(Bare value) : IWords<Words512>
{
    private Bare v = value;

    public static Words512 operator ^(Words512 x, Words512 y) => new(x.v ^ y.v);

    public static Words512 All(ulong bits) => new(Vector512.Create(bits));

    public static Words512 Multiply(Words512 x, Words512 y) => new(Multiply(x.v, y.v));

    public static Words512 Mix(Words512 product, Words512 word) => new(High(product.v) ^ word.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 Mix(Words512 product, Words512 word, Words512 key) =>
        new(Xor(High(product.v), word.v, key.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoRounds(
        ref Words512 c0, ref Words512 c1, ref Words512 c2, ref Words512 c3, Words512* key, Words512 m0, Words512 m1)
    {
        c0.v = Multiply(c0.v, m0.v);
        c2.v = Multiply(c2.v, m1.v);
        c1.v = Multiply(Xor(c1.v, High(c2.v), key[0].v), m0.v);
        c3.v = Multiply(Xor(c3.v, High(c0.v), key[1].v), m1.v);
        c2.v = Xor(c2.v, High(c3.v), key[2].v);
        c0.v = Xor(c0.v, High(c1.v), key[3].v);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Multiply(Bare x, Bare y) =>
        Avx512F.IsSupported ? Avx512F.Multiply(x.AsUInt32(), y.AsUInt32())
        : (x << 32 >> 32) * (y << 32 >> 32);

    private static Bare High(Bare x) => x >> 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bare Xor(Bare x, Bare y, Bare z) => Avx512F.IsSupported
        ? Avx512F.TernaryLogic(x, y, z, 0xF0 ^ 0xCC ^ 0xAA)
        : x ^ y ^ z;
}
