using MathNet.Numerics.LinearAlgebra;

namespace IntervalFda.Numerics;

/// <summary>A⁺ for a symmetric positive semi-definite A, under the one rank rule that every back end shares.</summary>
internal sealed class GeneralisedInverse
{
    /// <summary>√ε. Eigenvalues up to this share of the largest are dropped.</summary>
    public const double RelativeTolerance = 1.4901161193847656e-8;

    /// <summary>Eigenvalues up to this are rounding noise in a scaled design, as from constant widths.</summary>
    public const double AbsoluteTolerance = 1e-16;

    /// <summary>Decomposes A. The tolerance is for callers whose A is not the normal matrix of a fit.</summary>
    public GeneralisedInverse(Matrix symmetric, double relativeTolerance = RelativeTolerance)
    {
        if (!double.IsFinite(symmetric.SquaredNorm()))
        {
            throw new IntervalFdaException("The normal equations overflow. Rescale the data, or lower the penalty.");
        }
        var eigen = symmetric.Evd(Symmetricity.Symmetric);
        int size = symmetric.RowCount;
        Eigenvectors = eigen.EigenVectors;
        Eigenvalues = new double[size];
        Inverses = new double[size];
        double cutoff = Math.Max(relativeTolerance * eigen.D.At(size - 1, size - 1), AbsoluteTolerance);
        for (int i = 0; i < size; i++)
        {
            Eigenvalues[i] = eigen.D.At(i, i);
            if (Eigenvalues[i] > cutoff)
            {
                Inverses[i] = 1 / Eigenvalues[i];
                Rank++;
            }
        }
    }

    /// <summary>All of them, ascending.</summary>
    public double[] Eigenvalues { get; }

    public Matrix Eigenvectors { get; }

    /// <summary>The eigenvalues of A⁺: 0 for those dropped.</summary>
    public double[] Inverses { get; }

    public int Rank { get; }

    /// <summary>W with WWᵀ = A⁺, the leading direction first. The columns past the rank are 0.</summary>
    public Matrix Whitener => Matrices.Create(Inverses.Length, Inverses.Length,
        (i, j) => Eigenvectors.At(i, Inverses.Length - 1 - j) * Math.Sqrt(Inverses[^(j + 1)]));

    /// <summary>A⁺ × right.</summary>
    public Matrix Times(Matrix right) => Eigenvectors.Times(Eigenvectors.TransposeTimes(right).ScaleRows(Inverses));
}
