using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Estimators.Linear;

/// <summary>Fits the methods that do not resample.</summary>
internal static class OneShot
{
    private const double HuberConstant = 1.345, NormalMad = 1.4826;

    public static Estimate Fit(Design design, Recipe recipe, CancellationToken cancellation) =>
        recipe.Estimator == Estimator.Robust ? Robust(design, recipe, cancellation)
        : recipe.Method == Method.Ccrm ? Constrained.HalfRange(design, recipe, Solve(design, recipe))
        : Solve(design, recipe);

    /// <summary>C − ZB̂ of each equation.</summary>
    public static Matrix[] Residuals(Design design, Estimate estimate)
    {
        var (z, c) = design.Data.Minus(estimate.Pivot);
        return [.. estimate.Method.Equations().Select((equation, e) =>
            c.Part(equation.Response) - z.Parts(equation.Inputs).Times(estimate.Slopes[e]))];
    }

    private static Estimate Solve(Design design, Recipe recipe) => new(
        recipe.Method,
        design.ForPivot(recipe.Method, design.Means),
        [.. recipe.Method.Equations().Select((equation, e) =>
            design.Path(recipe, e).Slopes(design.Centred.C.Part(equation.Response), recipe.Tuning[e]))]);

    /// <summary>
    /// Reweighted least squares. A curve's distance is the root mean square of its residual in both limits, and its
    /// weight falls as 1 / distance beyond the median distance plus 1.345 robust standard deviations.
    /// </summary>
    private static Estimate Robust(Design design, Recipe recipe, CancellationToken cancellation)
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
            estimate = Solve(design.Weighted(weights = next), recipe);
        }
        return estimate;
    }
}
