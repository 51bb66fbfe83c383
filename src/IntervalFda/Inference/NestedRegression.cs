using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>An equation without some of its blocks, and the directions that those would add.</summary>
internal sealed class NestedRegression
{
    private readonly TestEquation equation;

    /// <summary>
    /// The other blocks stay whole, or the tested ones would get credit for what was cut. The tested ones take at most
    /// half of the degrees of freedom that are left, since a design that fits any response has no power.
    /// </summary>
    public NestedRegression(TestEquation equation, Hypothesis hypothesis)
    {
        this.equation = equation;
        int count = equation.Curves.RowCount;
        var isTested = equation.Blocks.ToLookup(hypothesis.Concerns, block => Standardised(equation, block));
        Matrix Joined(IEnumerable<Matrix> blocks) => Matrices.SideBySide([Matrices.Zero(count, 0), .. blocks]);
        Kept = Joined([equation.Constant, Joined(isTested[false]).Leading(count - 1, equation.RankTolerance)]);
        int freedom = count - Kept.ColumnCount;
        Added = Joined(isTested[true]).Beyond(Kept).Leading(freedom / 2, equation.RankTolerance);
        Residuals = equation.Curves.Beyond(Kept);
        HasTested = isTested[true].Any(block => block.SquaredNorm() > 0);
    }

    /// <summary>Orthonormal, and with the constant.</summary>
    public Matrix Kept { get; }

    /// <summary>Orthonormal, and orthogonal to those kept.</summary>
    public Matrix Added { get; }

    /// <summary>Beyond the kept directions.</summary>
    public Matrix Residuals { get; }

    /// <summary>Whether any tested block varies.</summary>
    public bool HasTested { get; }

    /// <summary>Centred, and with a norm of 1. Rounding noise, as from constant widths, becomes 0.</summary>
    public static Matrix Standardised(TestEquation equation, TestBlock block)
    {
        Matrix centred = block.Columns.Beyond(equation.Constant);
        double squares = centred.SquaredNorm();
        return centred * (squares > GeneralisedInverse.AbsoluteTolerance ? 1 / Math.Sqrt(squares) : 0);
    }

    public bool IsRounding(Matrix residuals) =>
        residuals.SquaredNorm() <= 1e-16 * equation.Curves.SquaredNorm() + 1e-26 * equation.Magnitude;

    /// <summary>Whether the other blocks, or the units' own means, leave the tested ones nothing to explain.</summary>
    public bool IsCrowdedOut(Grouping units) => Added.ColumnCount == 0 ||
        (!units.IsSingles && FitsEvery(units, Kept.Append(Added)) && !FitsEvery(units, Kept));

    /// <summary>Whether these orthonormal columns can give each unit a mean of its own.</summary>
    private static bool FitsEvery(Grouping units, Matrix columns)
    {
        double[] roots = Array.ConvertAll(units.Members, curves => 1 / Math.Sqrt(curves.Length));
        Matrix means = units.Sums(columns).ScaleRows(roots);
        double[] shares = new GeneralisedInverse(means.TransposeTimes(means)).Eigenvalues;
        return shares.Count(share => share > 1 - 1e-6) >= units.Count;
    }
}
