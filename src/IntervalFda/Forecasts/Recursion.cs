using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Predicts a period from the predictions of those before it, which stand in for the response's own past.
/// </summary>
internal static class Recursion
{
    /// <summary>The forecasts of the same curves so many periods before; null if that is before the origin.</summary>
    public delegate Limits<double[,]>? Earlier(int periods);

    /// <summary>On the model's scale and the response's grid, as the earlier predictions are.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="predictors">Those of the period, with whatever past was known at the origin.</param>
    /// <param name="earlier">The rest of their past.</param>
    /// <param name="job">Takes the warnings.</param>
    public static Limits<double[,]> Next(
        MethodFit fit, IReadOnlyList<IntervalCurves> predictors, Earlier earlier, Job job)
    {
        var response = fit.Frame.Response;
        IntervalCurves Known(IntervalCurves x) => x.IsPastOf(response.Name) && earlier(x.Lag!.Periods) is { } past
            ? x.With(response.Smoother.Grid, past.Select(response.ToOriginalScale))
            : x;
        return fit.Predict([.. predictors.Select(Known)], response.Smoother.Grid, job).Curves.Ordered();
    }

    /// <summary>
    /// Follows paths of rows from their first predictions on. Each step has a row a path, NaN for one that has ended.
    /// </summary>
    /// <param name="paths">Rows that follow each other.</param>
    /// <param name="first">A row for each path.</param>
    /// <param name="next">From one step's rows, and the same paths' earlier steps, to that step.</param>
    public static List<Limits<double[,]>> Follow(
        int[][] paths, Limits<double[,]> first, Func<int[], Earlier, Limits<double[,]>> next)
    {
        List<Limits<double[,]>> steps = [first];
        int points = first.Lower.GetLength(1), length = paths.Max(path => path.Length);
        Capacity.Require(6.0 * length * first.Lower.Length, "The forecasts", $"Lower the horizon ({Opt.Horizon}).");
        for (int step = 1; step < length; step++)
        {
            int[] alive = Array.FindAll(Arrays.Indices(paths.Length), n => paths[n].Length > step);
            var found = next(
                Array.ConvertAll(alive, n => paths[n][step]),
                periods => periods <= steps.Count ? steps[^periods].Rows(alive) : null);
            steps.Add(found.Select(limit =>
            {
                var all = Arrays.Create(paths.Length, points, (_, _) => double.NaN);
                foreach (var (row, n) in alive.Index())
                {
                    limit.Row(row).CopyTo(all.Row(n));
                }
                return all;
            }));
        }
        return steps;
    }
}
