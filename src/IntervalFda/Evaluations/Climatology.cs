using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// The baseline "seasonal": an annual cycle for each series and time of day. A series that has none, being new, gets
/// the cycle of all series together.
/// </summary>
internal static class Climatology
{
    /// <summary>NaN at a time of day that no training curve has.</summary>
    /// <param name="training">The training response, for its dates and series.</param>
    /// <param name="values">Its limits on the model's scale.</param>
    /// <param name="wanted">The curves to predict, of which no value is read.</param>
    public static Limits<double[,]> Predict(IntervalCurves training, Limits<double[,]> values, IntervalCurves wanted)
    {
        var (periods, grid) = (training.Cutting(), training.Times);
        int TimeOfDay(int point) => periods.Period == Period.Day ? point : (int)(24 * (grid[point] % 1) + 1e-6);
        var trained = Arrays.Indices(training.Count).ToLookup(i => training.Series?[i]);
        var asked = Arrays.Indices(wanted.Count).ToLookup(i => wanted.Series?[i]);
        // Test data may have another grid.
        int[] nearest = Array.ConvertAll(wanted.Times, time => Gaps.Nearest(training.Times, time));
        var predicted = Limits.Of(_ => new double[wanted.Count, nearest.Length]);
        var known = Arrays.Indices(training.Times.Length).ToLookup(TimeOfDay);
        foreach (var points in Arrays.Indices(nearest.Length).GroupBy(j => TimeOfDay(nearest[j])))
        {
            AnnualCycle? Fit(IEnumerable<int> curves) => AnnualCycle.Of(
                from i in curves
                from j in known[points.Key]
                where !double.IsNaN(values.Lower[i, j])
                select (periods.DayOf(training.Dates![i], grid[j]), values.Lower[i, j], values.Upper[i, j]));

            var common = new Lazy<AnnualCycle?>(() => Fit(Arrays.Indices(training.Count)));
            foreach (var series in asked)
            {
                var cycle = Fit(trained[series.Key]) ?? common.Value;
                foreach (var (i, j) in series.SelectMany(_ => points, (i, j) => (i, j)))
                {
                    (predicted.Lower[i, j], predicted.Upper[i, j]) =
                        cycle?.At(periods.DayOf(wanted.Dates![i], grid[nearest[j]])) ?? (double.NaN, double.NaN);
                }
            }
        }
        return predicted;
    }
}
