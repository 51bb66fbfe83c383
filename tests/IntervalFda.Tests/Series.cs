using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>Weeks of five days from a known process, each with the week before as its predictor.</summary>
internal static class Series
{
    /// <summary>The lower limit is memory × that of the day before + deviation(week) × a standard normal.</summary>
    public static Sample Autoregressive(
        int seed, int weeks, double memory, Func<int, double>? deviation = null,
        Func<int, double, double>? change = null)
    {
        var random = new Random(seed);
        double level = 0;
        var lower = Arrays.Create(weeks + 1, 5, (week, _) =>
        {
            level = memory * level + Normal.Sample(random, 0, deviation?.Invoke(week) ?? 1);
            return change?.Invoke(week, level) ?? level;
        });
        var upper = Arrays.Create(weeks + 1, 5, (week, j) => lower[week, j] + (deviation?.Invoke(week) ?? 1));
        IntervalCurves Lagged(int lag)
        {
            int[] rows = [.. Enumerable.Range(1 - lag, weeks)];
            return new("y", [1, 2, 3, 4, 5], lower.Rows(rows), upper.Rows(rows))
            {
                Periods = [.. Enumerable.Range(1, weeks)],
                Dates = [.. Enumerable.Range(1, weeks).Select(week => new DateOnly(2000, 1, 3).AddDays(7 * week))],
                Lag = lag == 0 ? null : new("y", lag),
            };
        }

        return new(Lagged(0), [Lagged(1)], new() { Method = Method.Additive });
    }

    /// <summary>Numbered years of a jagged curve, whose level takes a standard normal step each year.</summary>
    public static Sample WholeCurves(int seed, int years)
    {
        const int Points = 30;
        var random = new Random(seed);
        double level = 0;
        double[] levels = [.. Normal.Samples(random, 0, 1).Take(years + 1).Select(step => level += step)];
        IntervalCurves Lagged(int lag)
        {
            var lower = Arrays.Create(years, Points, (i, j) => levels[i + 1 - lag] + 10 * (j * j % 7));
            return new("y", Samples.Grid(Points), lower, lower.Map(value => value + 1))
            {
                Periods = [.. Enumerable.Range(1700, years)],
                Lag = lag == 0 ? null : new("y", lag),
            };
        }

        return new(Lagged(0), [Lagged(1)], new() { Method = Method.Additive });
    }
}
