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

    /// <summary>1 / √value, for the group kernels.</summary>
    public static T InverseRoot<T>(T value)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        IsSingle<T>() ? As<float, T>(Intrinsics.InverseRoot(As<T, float>(value))) : T.One / T.Sqrt(value);

    /// <summary>False for NaN, with which ILGPU's OpenCL comparisons cannot be trusted.</summary>
    public static bool IsPositive<T>(T value)
        where T : IFloatingPointIeee754<T> => !T.IsNaN(value) && value > T.Zero;

    private static bool IsSingle<T>()
        where T : unmanaged => Interop.SizeOf<T>() == sizeof(float);

    private static T As<TFrom, T>(TFrom value) => Unsafe.As<TFrom, T>(ref value);
}
