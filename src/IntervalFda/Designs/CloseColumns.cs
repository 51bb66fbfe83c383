using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>
/// Chooses a design's rank rule. The usual one drops what little sets a year's square apart from the year, and what
/// small curves say beside giant ones. Such designs get a rule that drops only what rounding leaves in doubt.
/// </summary>
internal static class CloseColumns
{
    /// <summary>Rounding leaves eigenvalues of about 1e-16 of the largest.</summary>
    public const double FineTolerance = 1e-13;

    /// <summary>Shares of a scalar's variance that the scalars before it leave unexplained.</summary>
    private const double Close = 1e-6, Unsolvable = 100 * FineTolerance;

    /// <summary>A share of a scalar's own squares that is only the rounding of its values.</summary>
    private const double Rounding = 1e-28;

    /// <summary>An F statistic that chance does not reach.</summary>
    private const double Significant = 25;

    /// <summary>The curves beyond the columns that such a statistic needs.</summary>
    private const int FewestSpare = 10;

    public static double RankTolerance(Design design)
    {
        bool HasGiants(int m) => GiantCurves.Describe(design, m) is not null;
        return HasCloseScalars(design) || design.Blocks.Any(HasGiants) || HasFaintEffect(design)
            ? FineTolerance
            : GeneralisedInverse.RelativeTolerance;
    }

    /// <summary>Whether the response follows what only the fine rule keeps, as of a curve beside its square.</summary>
    private static bool HasFaintEffect(Design design)
    {
        Matrix z = design.Centred.Z.Part(IntervalPart.Centre), response = design.Centred.C.Part(IntervalPart.Centre);
        int freedom = design.Count - 1 - z.ColumnCount;
        if (freedom < FewestSpare || z.ColumnCount == 0)
        {
            return false;
        }
        var inverse = new GeneralisedInverse(z.TransposeTimes(z), FineTolerance);
        int usualRank = inverse.Eigenvalues.Count(
            value => value > GeneralisedInverse.RelativeTolerance * inverse.Eigenvalues[^1]);
        Matrix effects = inverse.Whitener.TransposeTimes(z.TransposeTimes(response));
        double[] explained = effects.RowDots(effects);
        double unexplained = Math.Max(response.SquaredNorm() - explained.Sum(), Close * response.SquaredNorm());
        return inverse.Rank > usualRank &&
            explained[usualRank..inverse.Rank].Average() * freedom > Significant * unexplained;
    }

    /// <summary>By Gram-Schmidt on the centres. It refuses a real effect that even the fine rule may drop.</summary>
    private static bool HasCloseScalars(Design design)
    {
        var scalars = design.Blocks.Select(m => design.Predictors[m])
            .Where(x => x.Variable is { IsScalar: true, Levels: null });
        List<Matrix> directions = [];
        Matrix Remainder(Matrix columns) =>
            directions.Aggregate(columns, (left, unit) => left - unit.Times(unit.TransposeTimes(left)));
        List<(string Name, Matrix Direction)> doubtful = [];
        bool isClose = false;
        foreach (var scalar in scalars)
        {
            Matrix column = scalar.Block.Part(IntervalPart.Centre), centred = column.Centred();
            Matrix own = Remainder(Remainder(centred));
            if (own.SquaredNorm() <= Rounding * column.SquaredNorm())
            {
                continue;
            }
            double share = own.SquaredNorm() / centred.SquaredNorm();
            directions.Add(own * (1 / Math.Sqrt(own.SquaredNorm())));
            isClose |= share is > FineTolerance and < Close;
            if (share < Unsolvable)
            {
                doubtful.Add((scalar.Variable.Name, directions[^1]));
            }
        }
        foreach (var (name, direction) in doubtful)
        {
            Matrix response = design.Response.Block.Part(IntervalPart.Centre).Centred();
            // An exact fit leaves only rounding, beside which any rounding would look like an effect.
            double unexplained = Math.Max(Remainder(response).SquaredNorm(), Close * response.SquaredNorm());
            double freedom = design.Count - 1 - directions.Count;
            if (direction.TransposeTimes(response).SquaredNorm() * freedom > Significant * unexplained)
            {
                throw new IntervalFdaException(
                    $"'{name}' has an effect, but is too nearly a sum of the predictors before it to be solved for. " +
                    "Subtract a variable's mean before taking its powers or products.");
            }
        }
        return isClose;
    }
}
