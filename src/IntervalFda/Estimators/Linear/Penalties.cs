using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>The matrices that λ multiplies.</summary>
internal static class Penalties
{
    /// <summary>
    /// Each block has a mean diagonal equal to the squared norm of its block of Z, which is the same as scaling all
    /// blocks to equal variance.
    /// </summary>
    public static Matrix Of(Design design, IntervalPart[] inputs, PenaltyKind kind) => Matrices.BlockDiagonal(
        [.. inputs.SelectMany(part => design.Blocks.Select(m => OfBlock(design.Predictors[m], part, kind)))]);

    private static Matrix OfBlock(Smoothed predictor, IntervalPart part, PenaltyKind kind)
    {
        Matrix form = kind == PenaltyKind.Size ? predictor.Variable.Gram! : predictor.Variable.Basis.Roughness();
        double variance = predictor.Block.Part(part).Centred().SquaredNorm();
        if (variance <= GeneralisedInverse.AbsoluteTolerance)
        {
            // A block of rounding noise, as from constant widths, must not be scaled up into a predictor.
            return Matrices.Identity(form.RowCount);
        }
        double diagonal = form.Trace() / form.RowCount;
        return diagonal > 0 ? form * (variance / diagonal) : form;
    }
}
