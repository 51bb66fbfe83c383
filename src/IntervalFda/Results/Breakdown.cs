namespace IntervalFda.Results;

/// <summary>Errors split up by year, by series or by day.</summary>
internal static class Breakdown
{
    /// <summary>The errors of each class of points, over both limits.</summary>
    /// <param name="parts">The predictions.</param>
    /// <param name="classOf">The class of a row of the data and a time of its curve.</param>
    /// <param name="inLogs">Whether errors are those of the logarithms.</param>
    public static Dictionary<int, PooledErrors> By(
        IEnumerable<ComparedCurves> parts, Func<int, double, int> classOf, bool inLogs)
    {
        var totals = new Dictionary<int, PooledErrors>();
        foreach (var part in parts)
        {
            foreach (var (i, j) in part.ObservedPoints())
            {
                double square = part.SquaredError(i, j, inLogs);
                int key = classOf(part.Rows[i], part.Predicted.Times[j]);
                int misses = (part.Misses(0, i, j) ? 1 : 0) + (part.Misses(1, i, j) ? 1 : 0);
                int banded = part.Bands is null ? 0 : 2;
                var sum = totals.GetValueOrDefault(key);
                // A value that is not positive has no logarithm.
                totals[key] = !double.IsFinite(square) ? sum
                    : new(sum.Points + 1, sum.Squares + square, sum.Banded + banded, sum.Misses + misses);
            }
        }
        return totals;
    }

    /// <summary>How much of the baseline's MSE a method has saved up to each day: at the last, its skill.</summary>
    public static (double[] Days, double[] Saved) RunningSkill(
        IEnumerable<ComparedCurves> method, IEnumerable<ComparedCurves> baseline, Func<int, double, double> dayOf)
    {
        var gains = new SortedDictionary<double, double>();
        double total = 0;
        foreach (var (own, rival) in method.Zip(baseline))
        {
            foreach (var (i, j) in own.ObservedPoints())
            {
                double day = dayOf(own.Rows[i], own.Predicted.Times[j]), loss = rival.SquaredError(i, j);
                gains[day] = gains.GetValueOrDefault(day) + loss - own.SquaredError(i, j);
                total += loss;
            }
        }
        double sum = 0;
        return ([.. gains.Keys], [.. gains.Values.Select(gain => sum += gain / total)]);
    }
}

/// <summary>Sums over some observed points.</summary>
/// <param name="Points">How many there are.</param>
/// <param name="Squares">The sum of their squared errors, each the mean over both limits.</param>
/// <param name="Banded">How many limits had a band.</param>
/// <param name="Misses">How many of those lay outside it.</param>
internal readonly record struct PooledErrors(long Points, double Squares, long Banded, long Misses)
{
    public double Rmse => Math.Sqrt(Squares / Points);

    public double Coverage => 1 - (double)Misses / Banded;
}
