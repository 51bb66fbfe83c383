using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// Freedman and Lane's test, on the least-squares form of a method's equations: permute the residual curves of the
/// model without the tested blocks, and see how often adding those blocks then explains as much as it really does.
/// </summary>
internal sealed class PermutationTest
{
    private readonly int count;
    private readonly List<Nested> equations = [];

    public PermutationTest(TestEquation[] all, Hypothesis hypothesis)
    {
        count = all[0].Curves.RowCount;
        foreach (var equation in all.Where(hypothesis.Concerns))
        {
            var isTested = equation.Blocks.ToLookup(hypothesis.Concerns, block => Unit(block.Columns.Centred()));
            if (isTested[true].Any())
            {
                Add(isTested[false], isTested[true], equation);
            }
        }
    }

    /// <summary>Whether the other blocks fit any response in some equation, which leaves nothing to test on.</summary>
    public bool IsCrowdedOut { get; private set; }

    public double PValue(int permutations, ulong seed, CancellationToken cancellation)
    {
        // Each equation counts by the share that is explained, or large centres would drown an effect on half-ranges.
        double Evidence(int[] order) => equations.Sum(equation =>
        {
            Matrix permuted = equation.Residuals.Rows(order);
            double left = permuted.SquaredNorm() - equation.Kept.TransposeTimes(permuted).SquaredNorm();
            return -Math.Log(Math.Max(1e-9, 1 - equation.Added.TransposeTimes(permuted).SquaredNorm() / left));
        });

        double observed = Evidence(Arrays.Indices(count));
        int asLarge = 0;
        for (int r = 0; r < permutations; r++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] order = Philox.Permutation(seed, Purpose.Permutations, r, 0, count);
            asLarge += Evidence(order) < observed - 1e-7 ? 0 : 1;
        }
        return (asLarge + 1.0) / (permutations + 1);
    }

    /// <summary>A block of rounding noise, as from constant widths, must not be scaled up into a predictor.</summary>
    private static Matrix Unit(Matrix block) =>
        block * (block.SquaredNorm() > GeneralisedInverse.AbsoluteTolerance ? 1 / Math.Sqrt(block.SquaredNorm()) : 0);

    /// <summary>Orthonormal leading directions of blocks of size 1 or so, and how many there are.</summary>
    private static (Matrix Columns, int Rank) Span(Matrix z, int most)
    {
        var inverse = new GeneralisedInverse(z.TransposeTimes(z));
        int rank = Math.Min(most, inverse.Eigenvalues.Count(value => value > GeneralisedInverse.RelativeTolerance));
        return (rank == 0 ? Matrices.Zero(z.RowCount, 1) : z.Times(inverse.Whitener.Columns(0, rank)), rank);
    }

    /// <summary>
    /// The other blocks stay whole, or the tested ones would get credit for what was cut. The tested ones take at most
    /// half of the degrees of freedom that are left, since a design that fits any response has no power.
    /// </summary>
    private void Add(IEnumerable<Matrix> others, IEnumerable<Matrix> tested, TestEquation equation)
    {
        var (kept, keptRank) = Span(Matrices.SideBySide([Matrices.Zero(count, 1), .. others]), count - 1);
        Matrix Beyond(Matrix columns) => columns - kept.Times(kept.TransposeTimes(columns));
        int freedom = count - 1 - keptRank;
        var (added, addedRank) = Span(Beyond(Matrices.SideBySide([.. tested])), freedom / 2);
        Matrix residuals = Beyond(equation.Curves);
        double rounding = 1e-16 * equation.Curves.SquaredNorm() + 1e-26 * equation.Magnitude;
        IsCrowdedOut |= freedom < 2;
        if (addedRank > 0 && residuals.SquaredNorm() > rounding)
        {
            equations.Add(new(kept, added, residuals));
        }
    }

    private sealed record Nested(Matrix Kept, Matrix Added, Matrix Residuals);
}
