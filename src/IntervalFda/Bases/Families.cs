using IntervalFda.Numerics;

namespace IntervalFda.Bases;

internal sealed class BSplineBasis(double[] grid, int size, int order) : Basis(size, grid[0], grid[^1])
{
    private readonly double[] knots = BSplines.Knots(grid, size, order);

    public override BasisKind Kind => BasisKind.BSpline;

    internal override BasisOptions Options => new() { Size = Size, Order = order };

    internal override int Reach => order - 1;

    internal override Matrix Values(double[] times, ISplineKernels? kernels = null) =>
        kernels?.SplineValues(knots, order, times) ?? BSplines.Values(knots, order, times);

    internal override Matrix Gram(ISplineKernels? kernels) =>
        kernels?.SplineGram(knots, order) ?? BSplines.Gram(knots, order);

    /// <summary>Below order 3 there is no curvature, and differences of neighbouring coefficients stand in.</summary>
    internal override Matrix Roughness()
    {
        if (order > 2)
        {
            return BSplines.Gram(knots, order, derivative: 2);
        }
        var differences = Matrices.Create(
            Size, Size, (i, k) => i + 2 >= Size ? 0 : (k - i) switch { 0 or 2 => 1, 1 => -2, _ => 0 });
        return differences.TransposeTimes(differences);
    }
}

internal sealed class FourierBasis(double[] grid, int size, double? length) : Basis(size, grid[0], grid[^1])
{
    // Twelve months span 11 steps, and their cycle is 12.
    private readonly double cycle = length ?? (grid[^1] - grid[0]) * grid.Length / (grid.Length - 1);

    public override BasisKind Kind => BasisKind.Fourier;

    internal override BasisOptions Options => new() { Kind = Kind, Size = Size, Cycle = cycle };

    private protected override int Pieces => (int)Math.Clamp(2 * Size * (End - Start) / cycle, 2 * Size, 5000);

    internal override Matrix Values(double[] times, ISplineKernels? kernels = null) =>
        Matrices.Create(times.Length, Size, (j, k) =>
        {
            double halfTurns = 2 * ((k + 1) / 2) * (times[j] - Start) / cycle;
            return k == 0 ? 1 : Math.Sqrt(2) * (k % 2 == 1 ? double.CosPi(halfTurns) : double.SinPi(halfTurns));
        });
}

/// <summary>
/// The bumps sum to 1, so a constant is fitted exactly and no result depends on a variable's zero. As with cubic
/// B-splines, the outer centres lie one step beyond the domain.
/// </summary>
internal sealed class GaussianBasis(double[] grid, int size) : Basis(size, grid[0], grid[^1])
{
    public override BasisKind Kind => BasisKind.Gaussian;

    internal override BasisOptions Options => new() { Kind = Kind, Size = Size };

    internal override Matrix Values(double[] times, ISplineKernels? kernels = null)
    {
        int beyond = Size < 4 ? 0 : 1;
        double step = (End - Start) / Math.Max(1, Size - 1 - 2 * beyond);
        var bumps = Matrices.Create(times.Length, Size, (j, k) =>
        {
            double deviations = 1.5 * ((times[j] - Start) / step + beyond - k);
            return Math.Exp(-0.5 * deviations * deviations);
        });
        return bumps.ScaleRows([.. bumps.RowSums().Select(sum => 1 / sum)]);
    }
}

/// <summary>A variable at one point. With ζ = 1, β is an ordinary regression coefficient.</summary>
internal sealed class PointBasis(double time) : Basis(1, time, time)
{
    public override BasisKind Kind => BasisKind.BSpline;

    internal override BasisOptions Options => new() { Size = 1, Order = 1 };

    internal override Matrix Values(double[] times, ISplineKernels? kernels = null) =>
        Matrices.Create(times.Length, 1, (_, _) => 1);

    internal override Matrix Gram(ISplineKernels? kernels) => Values([Start]);

    internal override Matrix Roughness() => Matrices.Zero(1, 1);
}
