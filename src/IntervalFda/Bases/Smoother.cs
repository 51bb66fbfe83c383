using IntervalFda.Numerics;

namespace IntervalFda.Bases;

/// <summary>A basis on a grid, which takes complete curves to their least-squares coefficients.</summary>
internal sealed class Smoother
{
    private readonly GeneralisedInverse decomposition;

    public Smoother(Basis basis, double[] grid, ISplineKernels? kernels = null)
    {
        Capacity.Require(4.0 * grid.Length * basis.Size, "The basis", $"Lower the basis size ({Opt.BasisSize}).");
        (Basis, Grid, Values) = (basis, grid, basis.Values(grid, kernels));
        // Eigenvalues of ΦᵀΦ within 1e8 of each other are singular values of Φ within 1e4.
        decomposition = new GeneralisedInverse(Values.TransposeTimes(Values), relativeTolerance: 1e-8);
        Inverse = decomposition.Times(Matrices.Identity(basis.Size));
        Projection = Values.Times(Inverse);
    }

    public Basis Basis { get; }

    public double[] Grid { get; }

    /// <summary>Φ, J × K.</summary>
    public Matrix Values { get; }

    /// <summary>(ΦᵀΦ)⁻¹.</summary>
    public Matrix Inverse { get; }

    /// <summary>Φ(ΦᵀΦ)⁻¹.</summary>
    public Matrix Projection { get; }

    /// <summary>Whether Φ's condition number is at most 1e4.</summary>
    public bool IsSound => decomposition.Rank == Basis.Size;

    /// <summary>R with RRᵀ = ΦᵀΦ / J: the squared norm of coefficients × R is their curve's mean square.</summary>
    public Matrix Metric => field ??= decomposition.Eigenvectors.ScaleColumns(
        Array.ConvertAll(decomposition.Eigenvalues, value => Math.Sqrt(Math.Max(0, value) / Grid.Length)));
}
