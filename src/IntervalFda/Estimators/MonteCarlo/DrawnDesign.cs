using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>Poses MCM's draws for a back end, and says what is known of them without drawing.</summary>
internal static class DrawnDesign
{
    /// <summary>Past this many offsets, streaming the co-moments would cost more than the fits.</summary>
    private const int MostOffsets = 200;

    public static ResamplingProblem Problem(Design design, Recipe recipe, ulong seed)
    {
        DrawnVariable Drawn(Smoothed smoothed, int index)
        {
            var smoother = smoothed.Variable.Smoother;
            Matrix map = smoother.Inverse.Times(smoothed.Variable.ToBlock);
            Matrix centre = smoothed.Block.Part(IntervalPart.Centre).Rows(design.Curves).Centred();
            return new(
                index, smoothed.Complete, design.Curves, smoother.Values, map, smoother.Values.Times(map), centre);
        }

        return new(
            seed,
            Drawn(design.Response, 0),
            Array.ConvertAll(design.Blocks, m => Drawn(design.Predictors[m], m + 1)),
            recipe.System.ForPivot(design, design.Means).Z,
            recipe.Penalty is { } kind ? Penalty(design, kind, recipe.Tuning[0]) : null,
            Offsets(design.Response.Variable, Array.ConvertAll(design.Predictors, predictor => predictor.Variable)))
        {
            DesignTolerance = design.RankTolerance,
        };
    }

    /// <summary>The co-moments that the variance of β needs, or the variances alone if those are too many.</summary>
    public static int[] Offsets(ModelVariable response, ModelVariable[] predictors)
    {
        int rowsApart = ModelVariable.InDesign(predictors).Max(m => predictors[m].Basis.Reach);
        int[] offsets = Moments.OffsetsWithin(rowsApart, response.Basis.Reach, response.Basis.Size);
        return offsets.Length <= MostOffsets ? offsets : [0];
    }

    /// <summary>What the draws add to ZᵀZ on average: a uniform draw has variance width² / 12.</summary>
    public static Matrix Noise(Design design) => Matrices.BlockDiagonal(Array.ConvertAll(design.Blocks, m =>
    {
        var variable = design.Predictors[m].Variable;
        var (lower, upper) = design.Predictors[m].Complete;
        var variances = new double[lower.GetLength(1)];
        foreach (int i in design.Curves)
        {
            for (int j = 0; j < variances.Length; j++)
            {
                variances[j] += (upper[i, j] - lower[i, j]) * (upper[i, j] - lower[i, j]);
            }
        }
        double share = (1 - 1.0 / design.Count) / 12;
        Matrix rows = variable.Smoother.Projection.Times(variable.ToBlock).ScaleRows(
            Array.ConvertAll(variances, sum => Math.Sqrt(sum * share)));
        return rows.TransposeTimes(rows);
    }));

    /// <summary>
    /// Roughness leaves straight lines free, so its weight on the rest is capped where they would drown.
    /// </summary>
    private static Matrix Penalty(Design design, PenaltyKind kind, double lambda)
    {
        Matrix form = Penalties.Of(design, [IntervalPart.Centre], kind);
        if (kind == PenaltyKind.Size || lambda * form.Trace() <= ResamplingProblem.HeaviestPenalty)
        {
            return form * lambda;
        }
        var parts = new GeneralisedInverse(form, relativeTolerance: 1e-14);
        Matrix root = parts.Eigenvectors.ScaleColumns(Array.ConvertAll(parts.Inverses, inverse =>
            inverse == 0 ? 0 : Math.Sqrt(Math.Min(lambda / inverse, ResamplingProblem.HeaviestPenalty))));
        return root.Times(root.Transpose());
    }
}
