using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Estimators.Linear;

/// <summary>Solves a system once, with no resampling.</summary>
internal static class OneShot
{
    private const double HuberConstant = 1.345, NormalMad = 1.4826;

    public static Estimate Fit(Design design, Recipe recipe, CancellationToken cancellation) =>
        Solve(recipe.Solver == Estimator.Robust ? design.Weighted(RobustWeights(design, recipe, cancellation)) : design,
            recipe);

    private static Estimate Solve(Design design, Recipe recipe)
    {
        var system = recipe.System;
        Matrix Slopes(Equation equation, int e)
        {
            Matrix slopes = recipe.Path(design, e).Slopes(design.Centred.C.Part(equation.Response), recipe.Tuning[e]);
            // Columns of rounding noise would get slopes of rounding noise.
            double[] scales = DesignBlock.UnitScales(DesignBlock.AllOf(design, equation.Inputs));
            slopes.ClearRows(Array.FindAll(Arrays.Indices(scales.Length), row => scales[row] == 0));
            return slopes;
        }

        return new(system, system.ForPivot(design, design.Means), [.. system.Equations.Select(Slopes)]);
    }

    /// <summary>
    /// Reweighted least squares. A curve's distance is the root mean square of its residual in both limits, and its
    /// weight falls as 1 / distance beyond the median distance plus 1.345 robust standard deviations.
    /// </summary>
    public static double[] RobustWeights(Design design, Recipe recipe, CancellationToken cancellation)
    {
        var estimate = Solve(design, recipe);
        double[] weights = Array.ConvertAll(design.Curves, _ => 1.0);
        for (int pass = 0; pass < 100; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (lower, upper) = design.Data.C.Zip(
                estimate.Predict(design.Data.Z), (c, fitted) => (c - fitted).Times(design.Metric));
            Matrix both = Matrices.SideBySide([lower, upper]);
            double[] distances = Array.ConvertAll(both.RowDots(both), Math.Sqrt);
            double median = distances.Median();
            double deviation = NormalMad * distances.Select(distance => Math.Abs(distance - median)).Median();
            double bend = median + HuberConstant * deviation;
            double[] next = Array.ConvertAll(distances, distance => distance > bend ? bend / distance : 1);
            // Where most curves are fitted exactly, the distances are rounding noise and say nothing.
            bool isExact = bend <= 1e-9 * design.Centred.C.Upper.LargestMagnitude();
            if (isExact || next.Zip(weights, (now, before) => Math.Abs(now - before) / now).Max() < 1e-6)
            {
                break;
            }
            weights = next;
            estimate = Solve(design.Weighted(weights), recipe);
        }
        return weights;
    }
}
