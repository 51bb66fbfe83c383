using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Model;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace IntervalFda.Bands;

/// <summary>Bands calibrated on the residuals of curves that the fit did not see.</summary>
internal static class ConformalBands
{
    /// <summary>Without a closed form, up to this many curves are left out one by one, and more in folds.</summary>
    private const int MostSingles = 40, Folds = 10;

    /// <summary>Enough to put a refit's Monte Carlo error far below a residual.</summary>
    private const int RefitResamples = 128;

    /// <summary>Each training curve's coefficients, as predicted without it.</summary>
    public static Limits<Matrix> HeldOut(Design design, Recipe recipe, FitOptions options, Job job)
    {
        bool hasClosedForm = recipe is { Estimator: Estimator.LeastSquares, Method: not (Method.Mcm or Method.Ccrm) };
        if (hasClosedForm || design.Count < 3)
        {
            return Trial.LeaveOneOut(design).Predict(recipe);
        }
        var splits = Split.Folds(design.Count, design.Count <= MostSingles ? design.Count : Folds, options.Seed);
        var heldOut = design.Data.C.Select(limit => limit.Clone());
        foreach (var (train, test) in splits)
        {
            var estimate = Fitting.Refit(
                design.Subset(train), recipe, options.Seed, Math.Min(options.MostResamples, RefitResamples), job);
            var predicted = estimate.Predict(design.Take(test).Z);
            for (int n = 0; n < test.Length; n++)
            {
                heldOut.Lower.SetRow(test[n], predicted.Lower.Row(n));
                heldOut.Upper.SetRow(test[n], predicted.Upper.Row(n));
            }
        }
        return heldOut;
    }

    /// <summary>The fewest training curves that can calibrate a level.</summary>
    public static int CurvesNeeded(double level) =>
        (int)Math.Min(int.MaxValue, Math.Ceiling(level / (1 - level) - 1e-9));

    public static string TooFew(double level, int curves) =>
        Invariant($"A conformal band at level {level} needs {CurvesNeeded(level)} training curves, and there are ") +
        Invariant($"{curves}. They allow a level up to {Math.Floor(1000.0 * curves / (curves + 1)) / 1000} (--level).");

    public static void WarnIfDoubtful(ModelState model, double level, Action<string> warn)
    {
        int needed = CurvesNeeded(level), points = model.Response.Grid.Count;
        int thin = Arrays.Indices(points).Count(j => Gaps.Observed(model.Observed.Lower, j).Count() < needed);
        if (thin > 0)
        {
            warn($"At {thin} of {points} times the response was observed in fewer than {needed} training curves, " +
                "so conformal bands may cover less than their level there.");
        }
        if (Overfitting.IsUnstable(model))
        {
            warn($"The {model.Recipe.Method.Name()} model all but interpolates its training data, so its conformal " +
                "bands may cover less than their level. Fit with a penalty (--penalty auto).");
        }
    }

    /// <summary>For each limit, the band's half-width at each time.</summary>
    public static Limits<double[]> HalfWidths(
        ModelState model, double[] times, double level, bool simultaneous, CancellationToken cancellation)
    {
        var heldOut = model.HeldOut(cancellation);
        var residuals = Limits.Of(side => model.Residuals(heldOut, side, times));
        int[] points = Arrays.Indices(times.Length);
        return simultaneous
            ? Simultaneous(residuals.Select(Gaps.Borrow), level)
            : residuals.Select(limit =>
                Array.ConvertAll(points, j => Ranked([.. Gaps.Observed(limit, j).Select(Math.Abs)], level)));
    }

    /// <summary>A new curve's score is equally likely to take any rank among N + 1.</summary>
    private static double Ranked(double[] scores, double level) => ArrayStatistics.OrderStatisticInplace(
        scores, Math.Clamp((int)Math.Ceiling((scores.Length + 1) * level - 1e-9), 1, scores.Length));

    private static Limits<double[]> Simultaneous(Limits<double[,]> residuals, double level)
    {
        int count = residuals.Lower.GetLength(0), points = residuals.Lower.GetLength(1);
        int[] curves = Arrays.Indices(count), times = Arrays.Indices(points);
        var squares = residuals.Select(
            limit => Array.ConvertAll(times, j => curves.Sum(i => limit[i, j] * limit[i, j])));
        var worst = new double[count];
        for (int side = 0; side < 2; side++)
        {
            for (int i = 0; i < count; i++)
            {
                for (int j = 0; j < points; j++)
                {
                    // A new curve has no say in the scale that it is measured on, so neither may this one.
                    double own = residuals[side][i, j] * residuals[side][i, j];
                    double others = Math.Max(squares[side][j] - own, 1e-12 * squares[side][j]);
                    worst[i] = Math.Max(worst[i], own == 0 ? 0 : Math.Sqrt(own / others));
                }
            }
        }
        // Sums, not means: this band then holds the full conformal one, whose scale includes the new curve.
        double multiple = Ranked(worst, level);
        return squares.Select(limit => Array.ConvertAll(limit, sum => multiple * Math.Sqrt(sum)));
    }
}
