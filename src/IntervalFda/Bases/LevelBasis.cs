using IntervalFda.Numerics;

namespace IntervalFda.Bases;

/// <summary>
/// A factor, whose "times" are the numbers of its levels. Helmert's contrasts span the indicators less their sum, so
/// the design has full rank and the levels' effects sum to 0.
/// </summary>
internal sealed class LevelBasis(int levels) : Basis(Math.Max(1, levels - 1), 0, levels - 1)
{
    public override BasisKind Kind => BasisKind.BSpline;

    internal override BasisOptions Options => new() { Size = Size, Order = 1 };

    internal override Matrix Values(double[] times, ISplineKernels? kernels = null) =>
        Matrices.Create(times.Length, Size, (j, k) => Contrast((int)times[j], k + 1));

    internal override Matrix Gram(ISplineKernels? kernels) => Matrices.Identity(Size);

    internal override Matrix Roughness() => Matrices.Zero(Size, Size);

    /// <summary>Sets one level against all before it, with a norm of 1.</summary>
    private static double Contrast(int level, int singled)
    {
        double weight = level == singled ? singled : -1;
        return level > singled ? 0 : weight / Math.Sqrt(singled * (singled + 1.0));
    }
}
