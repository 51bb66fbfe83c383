using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>
/// Says why an equation lost rank, and with it perhaps a real effect. Too few curves and constant widths are ordinary
/// causes, and get no word.
/// </summary>
internal static class LostRank
{
    public static void Warn(Design design, Recipe recipe, ModelEquation[] equations, Action<string> warn)
    {
        foreach (var equation in equations)
        {
            var blocks = Array.FindAll(DesignBlock.AllOf(design, [.. equation.Inputs]), block => !block.IsNoise);
            if (equation.Rank >= Math.Min(design.Count - 1, blocks.Sum(block => block.Columns.ColumnCount)))
            {
                continue;
            }
            int distinct = SideBySide(blocks).EnumerateRows().Distinct().Count();
            int possible = Math.Min(distinct - 1, blocks.Sum(PossibleRank));
            // A penalty is the remedy for every cause but the first.
            string? cause = Giants(design, blocks)
                ?? (recipe.Penalty is null && equation.Rank < possible ? OtherCause(blocks, distinct, possible) : null);
            if (cause is not null)
            {
                warn($"The design has rank {equation.Rank} of {equation.Columns}, and may miss real effects: {cause}");
                return;
            }
        }
    }

    /// <summary>Widths that are constant along each curve give half-ranges of low rank.</summary>
    private static int PossibleRank(DesignBlock block) =>
        block.Part == IntervalPart.HalfRange ? Rank([block]) : block.Columns.ColumnCount;

    private static string? Giants(Design design, DesignBlock[] blocks) => blocks
        .Select(block => GiantCurves.Describe(design.Source.Predictors[block.Index], block.Columns))
        .FirstOrDefault(cause => cause is not null);

    private static string? OtherCause(DesignBlock[] blocks, int curves, int possible)
    {
        var flat = Array.Find(blocks, block => Rank([block]) < Math.Min(curves - 1, PossibleRank(block)));
        if (flat is { Predictor: { Levels: null } x })
        {
            int rank = Rank([flat]);
            return $"the curves of '{x.Name}' vary in only {rank} of their {x.Basis.Size} directions. " +
                $"Lower the basis size ({Opt.BasisSize.For(x.Name, rank)}), or add a penalty ({Opt.Penalty:auto}).";
        }
        if (possible < blocks.Sum(PossibleRank))
        {
            return null;
        }
        int together = Rank(blocks);
        bool Overlaps(DesignBlock block) => Rank([.. blocks.Where(other => other != block)]) + Rank([block]) > together;
        string[] names = [.. blocks.Where(Overlaps).Select(block => block.Predictor.Name).Distinct()];
        return names switch
        {
            [] => $"its predictors' widths differ too much in size. Add a penalty ({Opt.Penalty:auto}).",
            [var name] => $"the centres and half-ranges of '{name}' are all but collinear. Use {Opt.Method:crm}.",
            _ => $"{Phrases.List(names)} are all but collinear. Drop one, centre a variable before taking its " +
                $"powers, or add a penalty ({Opt.Penalty:auto}).",
        };
    }

    private static int Rank(DesignBlock[] blocks)
    {
        if (blocks.Length == 0)
        {
            return 0;
        }
        Matrix z = SideBySide(blocks);
        return new GeneralisedInverse(z.TransposeTimes(z)).Rank;
    }

    private static Matrix SideBySide(DesignBlock[] blocks) =>
        Matrices.SideBySide(Array.ConvertAll(blocks, block => block.Columns * block.UnitScale));
}
