using IntervalFda.Bases;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>K functions on an interval, of which a curve is a weighted sum.</summary>
public abstract class Basis
{
    private protected Basis(int size, double start, double end) => (Size, Start, End) = (size, start, end);

    /// <summary>The family.</summary>
    public abstract BasisKind Kind { get; }

    /// <summary>K, the number of functions.</summary>
    public int Size { get; }

    internal double Start { get; }

    internal double End { get; }

    /// <summary>With the grid, these make the same basis again.</summary>
    internal abstract BasisOptions Options { get; }

    /// <summary>Functions further apart than this never overlap.</summary>
    internal virtual int Reach => Size - 1;

    /// <summary>The basis that a fit would use on this grid, for a given size.</summary>
    /// <param name="grid">Ascending times; the first and the last bound the domain.</param>
    /// <param name="options">The family and size. An automatic size needs curves, so it is not offered here.</param>
    /// <exception cref="IntervalFdaException">The grid is out of order or cannot carry that many functions.</exception>
    public static Basis Create(IReadOnlyList<double> grid, BasisOptions? options = null)
    {
        options ??= new();
        options.Check();
        InvalidOptionException.ThrowIf(options.AutoSize, $"An automatic size needs curves. Set it in FitOptions.");
        var empty = new IntervalCurves("the basis", grid, new double[0, grid.Count], new double[0, grid.Count]);
        return BasisChoice.For(empty, options, kernels: null).Basis;
    }

    /// <summary>Φ: a row for each time and a column for each function.</summary>
    /// <exception cref="IntervalFdaException">A time is outside the domain.</exception>
    public double[,] Evaluate(IReadOnlyList<double> times) => ValuesInside([.. times], "the basis").ToArray();

    /// <summary>ζ, the integral over the domain of each product of two functions.</summary>
    public double[,] Gram() => Gram(null).ToArray();

    internal static Basis Of(double[] grid, BasisOptions options, int size) => options.Kind switch
    {
        _ when grid.Length == 1 => new PointBasis(grid[0]),
        BasisKind.Fourier => new FourierBasis(grid, size, options.Cycle),
        BasisKind.Gaussian => new GaussianBasis(grid, size),
        _ => new BSplineBasis(grid, size, Math.Min(options.Order ?? 4, size)),
    };

    internal abstract Matrix Values(double[] times, ISplineKernels? kernels = null);

    internal virtual Matrix Gram(ISplineKernels? kernels) => Integrate(times => Values(times));

    /// <summary>∫ψ″ψ″ᵀ. Second differences are exact enough for a penalty.</summary>
    internal virtual Matrix Roughness()
    {
        double step = 1e-3 * (End - Start) / Pieces;
        Matrix Shifted(double[] times, double by) => Values(Array.ConvertAll(times, t => t + by));
        return Integrate(times => Shifted(times, -step) + Shifted(times, step) - (Values(times) * 2));
    }

    /// <summary>Whether a time is in the domain, allowing for rounding in a file.</summary>
    internal bool Covers(double time) => time >= Start - Slack && time <= End + Slack;

    internal double Slack => 1e-9 * (End - Start);

    internal Matrix ValuesInside(double[] times, string owner)
    {
        RequireInside(times, owner);
        return Values(times);
    }

    internal void RequireInside(double[] times, string owner)
    {
        int outside = Array.FindIndex(times, time => !Covers(time));
        if (outside >= 0)
        {
            throw new IntervalFdaException(FormattableString.Invariant(
                $"The time {times[outside]} is outside the domain of {owner}. Give times from {Start} to {End}."));
        }
    }

    /// <summary>On each of this many equal pieces of the domain, ten nodes integrate any product to rounding.</summary>
    private protected virtual int Pieces => 2 * Size;

    private Matrix Integrate(Func<double[], Matrix> functions) => Quadrature.Gram(
        functions, [.. Enumerable.Range(0, Pieces + 1).Select(n => Start + (End - Start) * n / Pieces)], 10);
}
