using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// Tests the least-squares form of a method's equations: rearrange the residual curves of the model without the tested
/// blocks, and see how often adding those blocks then explains as much as it really does. Independent curves are
/// permuted, as Freedman and Lane do. Groups differ in size and cannot trade places, so each one's residuals keep or
/// change their sign together.
/// </summary>
internal sealed class PermutationTest
{
    private readonly int count;
    private readonly Grouping groups;
    private readonly List<Nested> equations = [];

    public PermutationTest(TestEquation[] all, Hypothesis hypothesis, Grouping groups)
    {
        (count, this.groups) = (all[0].Curves.RowCount, groups);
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
        double observed = groups.IsSingles ? Evidence(Arrays.Indices(count)) : Evidence(Signs(new int[groups.Count]));
        int asLarge = 0;
        for (int r = 0; r < permutations; r++)
        {
            cancellation.ThrowIfCancellationRequested();
            double evidence = groups.IsSingles
                ? Evidence(Philox.Permutation(seed, Purpose.Permutations, r, 0, count))
                : Evidence(Signs(Philox.Picks(seed, Purpose.Permutations, r, 1, groups.Count, 2)));
            asLarge += evidence < observed - 1e-7 ? 0 : 1;
        }
        return (asLarge + 1.0) / (permutations + 1);
    }

    /// <summary>A block of rounding noise, as from constant widths, must not be scaled up into a predictor.</summary>
    private static Matrix Unit(Matrix block) =>
        block * (block.SquaredNorm() > GeneralisedInverse.AbsoluteTolerance ? 1 / Math.Sqrt(block.SquaredNorm()) : 0);

    private static Matrix Beyond(Matrix kept, Matrix columns) => columns - kept.Times(kept.TransposeTimes(columns));

    /// <summary>Orthonormal leading directions of blocks of size 1 or so, and how many there are.</summary>
    private static (Matrix Columns, int Rank) Span(Matrix z, int most)
    {
        var inverse = new GeneralisedInverse(z.TransposeTimes(z));
        int rank = Math.Min(most, inverse.Eigenvalues.Count(value => value > GeneralisedInverse.RelativeTolerance));
        return (rank == 0 ? Matrices.Zero(z.RowCount, 1) : z.Times(inverse.Whitener.Columns(0, rank)), rank);
    }

    /// <summary>
    /// Each equation counts by the share that is explained, or large centres would drown an effect on half-ranges.
    /// </summary>
    private double Evidence(int[] order) => equations.Sum(equation =>
    {
        Matrix permuted = equation.Residuals.Rows(order);
        double left = permuted.SquaredNorm() - equation.Kept.TransposeTimes(permuted).SquaredNorm();
        return -Math.Log(Math.Max(1e-9, 1 - equation.Added.TransposeTimes(permuted).SquaredNorm() / left));
    });

    /// <summary>
    /// The squared sum of the groups' signed scores, in units of their squares. New signs turn part of the tested
    /// directions into kept ones, along which the residuals are 0, so the sum is judged against what is left of them.
    /// </summary>
    private double Evidence(double[] signs) => equations.Sum(equation =>
    {
        Matrix signed = equation.Added.ScaleRows(signs);
        double left = 1 - equation.Kept.TransposeTimes(signed).SquaredNorm() / signed.SquaredNorm();
        double unit = equation.SquaredScores * Math.Max(left, 1e-9);
        return unit > 0 ? signed.TransposeTimes(equation.Residuals).SquaredNorm() / unit : 0;
    });

    private double[] Signs(int[] isFlipped) => Array.ConvertAll(groups.GroupOf, group => 1 - 2.0 * isFlipped[group]);

    /// <summary>Whether these orthonormal columns can give each group a mean of its own.</summary>
    private bool FitsEveryGroup(Matrix columns)
    {
        double[] roots = Array.ConvertAll(groups.Members, curves => 1 / Math.Sqrt(curves.Length));
        Matrix means = groups.Sums(columns).ScaleRows(roots);
        double[] shares = new GeneralisedInverse(means.TransposeTimes(means)).Eigenvalues;
        return shares.Count(share => share > 1 - 1e-6) >= groups.Count - 1;
    }

    /// <summary>
    /// The other blocks stay whole, or the tested ones would get credit for what was cut. The tested ones take at most
    /// half of the degrees of freedom that are left, since a design that fits any response has no power.
    /// </summary>
    private void Add(IEnumerable<Matrix> others, IEnumerable<Matrix> tested, TestEquation equation)
    {
        var (kept, keptRank) = Span(Matrices.SideBySide([Matrices.Zero(count, 1), .. others]), count - 1);
        int freedom = count - 1 - keptRank;
        var (added, addedRank) = Span(Beyond(kept, Matrices.SideBySide([.. tested])), freedom / 2);
        Matrix residuals = Beyond(kept, equation.Curves);
        double rounding = 1e-16 * equation.Curves.SquaredNorm() + 1e-26 * equation.Magnitude;
        bool fitsEveryGroup = !groups.IsSingles && FitsEveryGroup(kept.Append(added)) && !FitsEveryGroup(kept);
        IsCrowdedOut |= freedom < 2 || fitsEveryGroup;
        if (addedRank > 0 && !fitsEveryGroup && residuals.SquaredNorm() > rounding)
        {
            double SquaredScore(int[] rows) => added.Rows(rows).TransposeTimes(residuals.Rows(rows)).SquaredNorm();
            equations.Add(new(kept, added, residuals, groups.IsSingles ? 0 : groups.Members.Sum(SquaredScore)));
        }
    }

    private sealed record Nested(Matrix Kept, Matrix Added, Matrix Residuals, double SquaredScores);
}
