using System.Runtime.CompilerServices;

namespace IntervalFda.Kernels;

/// <summary>
/// Conversions to float or double, since ILGPU rejects T.CreateTruncating. It drops the branch that is not taken, so a
/// kernel on floats holds no double.
/// </summary>
internal static class Real
{
    public static T Of<T>(int value)
        where T : unmanaged => IsSingle<T>() ? As<float, T>(value) : As<double, T>(value);

    /// <summary>
    /// 2³³ × (u − ½) for u = (word + halves / 2) / 2³², which is a whole number. A float cannot hold its last 1, and is
    /// made from 32 bits, as a consumer card converts 64 at the speed of double precision.
    /// </summary>
    public static T Centred<T>(ulong word, long halves)
        where T : unmanaged => IsSingle<T>()
        ? As<float, T>(2f * (int)((uint)word - (1L << 31)))
        : As<double, T>(2L * (uint)word - ((1L << 32) - halves));

    /// <summary>False for NaN, with which ILGPU's OpenCL comparisons cannot be trusted.</summary>
    public static bool IsPositive<T>(T value)
        where T : IFloatingPointIeee754<T> => !T.IsNaN(value) && value > T.Zero;

    private static bool IsSingle<T>()
        where T : unmanaged => Interop.SizeOf<T>() == sizeof(float);

    private static T As<TFrom, T>(TFrom value) => Unsafe.As<TFrom, T>(ref value);
}
