using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>The centred columns of Z that one part of one predictor gives to an equation.</summary>
internal sealed record DesignBlock(ModelVariable Predictor, int Index, IntervalPart Part, Matrix Columns)
{
    /// <summary>Whether it is only rounding noise, as the half-ranges of constant widths are.</summary>
    public bool IsNoise => Columns.SquaredNorm() <= GeneralisedInverse.AbsoluteTolerance;

    /// <summary>What gives it a norm of 1; noise gets 0.</summary>
    public double UnitScale => IsNoise ? 0 : 1 / Math.Sqrt(Columns.SquaredNorm());

    public static DesignBlock[] AllOf(Design design, IntervalPart[] inputs)
    {
        var blocks = new List<DesignBlock>();
        foreach (var part in inputs)
        {
            Matrix z = design.Centred.Z.Part(part);
            int first = 0;
            foreach (int m in design.Blocks)
            {
                var predictor = design.Predictors[m].Variable;
                blocks.Add(new(predictor, m, part, z.Columns(first, predictor.Basis.Size)));
                first += predictor.Basis.Size;
            }
        }
        return [.. blocks];
    }

    /// <summary>For each column of an equation, its block's <see cref="UnitScale"/>.</summary>
    public static double[] UnitScales(DesignBlock[] blocks) =>
        [.. blocks.SelectMany(block => Enumerable.Repeat(block.UnitScale, block.Columns.ColumnCount))];
}
