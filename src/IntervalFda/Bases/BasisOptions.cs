using IntervalFda.Bases;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda;

/// <summary>A family of basis functions.</summary>
public enum BasisKind
{
    /// <summary>B-splines with knots at equally spaced quantiles of the grid.</summary>
    BSpline,

    /// <summary>A constant, then the cosine and sine of each harmonic of a cycle.</summary>
    Fourier,

    /// <summary>Evenly spaced Gaussian bumps, scaled to sum to 1.</summary>
    Gaussian,
}

/// <summary>How to represent one variable's curves.</summary>
public sealed record BasisOptions
{
    /// <summary>The family; B-splines by default.</summary>
    public BasisKind Kind { get; init; }

    /// <summary>
    /// K, the number of functions. By default 10 (9 for Fourier), or fewer if the grid cannot carry that many.
    /// </summary>
    public int? Size { get; init; }

    /// <summary>Chooses K by generalised cross-validation, up to <see cref="Size"/> or else 40.</summary>
    public bool AutoSize { get; init; }

    /// <summary>
    /// The order of B-splines, from 1 to 10; by default 4, which is cubic. It is lowered to K where K is less.
    /// </summary>
    public int? Order { get; init; }

    /// <summary>
    /// The length of a Fourier cycle in the grid's unit; by default the grid's span plus one mean step.
    /// </summary>
    public double? Cycle { get; init; }

    internal void Check()
    {
        ThrowIf(!Enum.IsDefined(Kind), $"There is no basis kind {Kind}.");
        ThrowIf(Size is < 1 or > Capacity.BasisSize,
            $"The basis size is {Size}. Give 1 to {Capacity.BasisSize} ({Opt.BasisSize}).");
        ThrowIf(Order is < 1 or > BSplines.HighestOrder,
            $"The order is {Order}. Give 1 to {BSplines.HighestOrder} ({Opt.Order}).");
        ThrowIf(Cycle is not (null or (>= 1e-100 and <= 1e100)),
            $"The cycle is {Cycle}. Give a positive length ({Opt.Cycle}).");
        ThrowIf(Order is not null && Kind != BasisKind.BSpline,
            $"Only B-splines have an order. Drop {Opt.Order}, or use {Opt.Basis:bspline}.");
        ThrowIf(Cycle is not null && Kind != BasisKind.Fourier,
            $"Only a Fourier basis has a cycle. Drop {Opt.Cycle}, or use {Opt.Basis:fourier}.");
    }
}
