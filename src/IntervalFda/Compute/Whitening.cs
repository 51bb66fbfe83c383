using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>
/// A problem restated so that floats can solve it. Each predictor's block of Z is multiplied by the W that turns its
/// block of G = E[ZᵀZ + penalty] into the identity. W joins the projection, so it costs a resample nothing. The origins
/// are 0, since a large one would drown the intercepts. A fit is restored in double precision.
/// </summary>
internal sealed class Whitening
{
    /// <summary>
    /// The largest condition number of a whitened system that floats solve. A fit's worst direction is then off by
    /// about 6e-4, and its predictions by about the root of this number times 6e-8.
    /// </summary>
    private const double MostCondition = 1e4;

    /// <summary>G's smallest eigenvalue must be this far above the rule, or many resamples would fail it.</summary>
    private const double Margin = 2;

    private Whitening(ResamplingProblem whitened, Matrix restoration) =>
        (Whitened, Restoration) = (whitened, restoration);

    /// <summary>Its rule implies the problem's own, so a resample that passes it is of full rank.</summary>
    public ResamplingProblem Whitened { get; }

    /// <summary>The problem's fit is this times the whitened problem's: (p + 2) × (p + 2), and mostly zeros.</summary>
    public Matrix Restoration { get; }

    /// <summary>Null if G is too near singular even when whitened, as when predictors are collinear.</summary>
    public static Whitening? Of(ResamplingProblem problem)
    {
        Matrix expected = problem.ExpectedNormal();
        if (Whiteners(problem, expected) is not { } blocks)
        {
            return null;
        }
        Matrix w = Matrices.BlockDiagonal(blocks);
        double[] stretches = new GeneralisedInverse(w.TransposeTimes(w)).Eigenvalues;
        double[] values = new GeneralisedInverse(w.TransposeTimes(expected.Times(w))).Eigenvalues;

        // Whitening changes an eigenvalue by a factor between the least and the greatest stretch.
        var rule = new RankRule(
            problem.Tolerance * stretches[^1] / stretches[0],
            Math.Max(GeneralisedInverse.AbsoluteTolerance * stretches[^1], values[^1] / MostCondition));
        double smallest = values[^problem.FullRank];
        if (!(stretches[0] > 0 && smallest > Margin * Math.Max(rule.Relative * values.Sum(), rule.Absolute)))
        {
            return null;
        }

        var whitened = problem with
        {
            Predictors = [.. problem.Predictors.Zip(blocks, (predictor, block) => predictor.Times(block))],
            Origins = Limits.Of(_ => Matrices.Zero(1, problem.Columns)),
            Penalty = problem.Penalty is { } penalty ? w.TransposeTimes(penalty.Times(w)) : null,
            StricterRule = rule,
            Control = problem.Control?.Whitened(Matrices.BlockDiagonal([.. blocks.Select(block => block.Inverse())])),
        };
        Matrix origins = problem.Origins.Lower.Stack(problem.Origins.Upper);
        Matrix restoration = w.DiagonalStack(Matrices.Identity(2));
        restoration.SetSubMatrix(problem.Columns, 0, origins.Times(w) * -1);
        return new(whitened, restoration);
    }

    /// <summary>Where each row of the restoration starts and ends, not counting its zeros.</summary>
    public (int[] Starts, int[] Ends) RestorationSpans()
    {
        double[][] rows = Restoration.ToRowArrays();
        return (
            Array.ConvertAll(rows, row => row.AsSpan().IndexOfAnyExcept(0.0)),
            Array.ConvertAll(rows, row => row.AsSpan().LastIndexOfAnyExcept(0.0) + 1));
    }

    /// <summary>The whitened problem's fit that restores to the given one.</summary>
    public double[] Whiten(ReadOnlySpan<double> fit) => Restoration.Solve(Whitened.AsMatrix(fit)).ToRowMajorArray();

    /// <summary>
    /// Each predictor's W, or null if a block is singular. With few curves the fit is the shortest of many, which any
    /// other W than the identity would change.
    /// </summary>
    private static Matrix[]? Whiteners(ResamplingProblem problem, Matrix expected)
    {
        if (problem.HasFewCurves)
        {
            return Array.ConvertAll(problem.Predictors, predictor => Matrices.Identity(predictor.Size));
        }
        var blocks = new Matrix[problem.Predictors.Length];
        for (int m = 0, column = 0; m < blocks.Length; column += problem.Predictors[m++].Size)
        {
            int size = problem.Predictors[m].Size;
            Matrix block = expected.SubMatrix(column, size, column, size);
            if (new GeneralisedInverse(block, problem.Tolerance).Rank < size)
            {
                return null;
            }
            blocks[m] = block.Cholesky().Factor.Inverse().LowerTriangle().Transpose();
        }
        return blocks;
    }
}
