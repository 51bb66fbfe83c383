using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>
/// CCRM (Lima Neto and De Carvalho, 2010): no half-range coefficient is negative, the intercept included.
/// </summary>
internal sealed class ConstrainedEstimator(MethodTraits traits) : LinearEstimator(traits, EquationSystem.Separate)
{
    public override bool FollowsPath => false;

    /// <summary>Replaces the half-range equation of a CRM fit to scalar intervals.</summary>
    public override Estimate Refit(Design design, Recipe recipe, ulong seed, int resamples, Job job)
    {
        Estimate free = base.Refit(design, recipe, seed, resamples, job);
        Matrix Solve(DesignRows rows)
        {
            Matrix z = rows.Z.Part(IntervalPart.HalfRange), normal = z.TransposeTimes(z);
            if (recipe.Penalty is { } kind)
            {
                normal += Penalties.Of(design, [IntervalPart.HalfRange], kind) * recipe.Tuning[1];
            }
            return NonNegative(normal, z.TransposeTimes(rows.C.Part(IntervalPart.HalfRange)));
        }

        Matrix slopes = Solve(design.Centred);
        Matrix meanInputs = design.Means.Z.Part(IntervalPart.HalfRange);
        Matrix atMean = design.Means.C.Part(IntervalPart.HalfRange);
        if (atMean[0, 0] < meanInputs.Times(slopes)[0, 0])
        {
            // The problem is convex, so an intercept that would be negative is exactly 0.
            slopes = Solve(design.Data);
            atMean = meanInputs.Times(slopes);
        }
        Matrix centre = design.Means.C.Part(IntervalPart.Centre);
        var pivot = free.Pivot with { C = new(centre - atMean, centre + atMean) };
        return free with { Slopes = [free.Slopes[0], slopes], Pivot = pivot };
    }

    /// <summary>Lawson and Hanson's active-set method, on the normal equations.</summary>
    private static Matrix NonNegative(Matrix normal, Matrix right)
    {
        int size = normal.RowCount;
        int[] all = Arrays.Indices(size);
        var isFree = new double[size];
        var x = Matrices.Zero(size, 1);
        for (int step = 0; step < 3 * size + 3; step++)
        {
            Matrix gradient = right - normal.Times(x);
            double Pull(int j) =>
                isFree[j] == 1 || normal[j, j] <= GeneralisedInverse.AbsoluteTolerance ? 0 : gradient[j, 0];
            int entering = all.MaxBy(Pull);
            if (Pull(entering) <= 1e-12 * right.LargestMagnitude())
            {
                break;
            }
            isFree[entering] = 1;
            while (true)
            {
                var inverse = new GeneralisedInverse(normal.ScaleRows(isFree).ScaleColumns(isFree));
                Matrix trial = inverse.Times(right).ScaleRows(isFree);
                int[] blocked = Array.FindAll(all, j => trial[j, 0] < 0);
                if (blocked.Length == 0)
                {
                    x = trial;
                    break;
                }
                double Share(int j) => x[j, 0] / (x[j, 0] - trial[j, 0]);
                int leaving = blocked.MinBy(Share);
                x += (trial - x) * Share(leaving);
                x[leaving, 0] = isFree[leaving] = 0;
            }
        }
        return x;
    }
}
