using System.Numerics;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Measures how errors grow with a forecast's reach, by forecasting from the periods of the training data. A later step
/// is that period's held-out prediction, plus what changes when its true past gives way to the predicted one.
/// </summary>
/// <param name="fit">The model, with its training data.</param>
/// <param name="templates">
/// Predictors with a row for each series, at whose values all but the response's past are held.
/// </param>
internal sealed class HorizonBacktest(MethodFit fit, IReadOnlyList<IntervalCurves> templates)
{
    private const int MostOrigins = 1000, MostSteps = 64;

    /// <summary>Every origin is followed until about this many periods have been predicted from them all.</summary>
    private const int UnthinnedPeriods = 3200;

    private readonly Training training = fit.Training!;

    /// <summary>A model saved without its history has its curves in the order of time, series by series.</summary>
    private readonly int[] links =
        fit.Training!.History?.Previous ?? Array.ConvertAll(Arrays.Indices(fit.Frame.Count), i => i - 1);

    public ErrorGrowth Run(Job job)
    {
        job = job with { Warn = _ => { } };
        var heldOut = training.HeldOut.Get(job.Cancellation).Ordered();
        bool isRecursive = templates.Any(x => x.IsPastOf(fit.Frame.Response.Name));
        int longest = LongestRun();
        int[][] paths = Origins(isRecursive ? Math.Clamp(longest, 1, MostSteps) : 1);
        int[] later = [.. paths.SelectMany(path => path[1..]).Distinct().Order()];
        var fromTruePast = later is [] ? heldOut : Recursion.Next(fit, PredictorsOf(later), _ => null, job);

        List<Limits<double[]>> ratios = [];
        Limits<double[,]> Next(int[] rows, Recursion.Earlier earlier)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            var known = fromTruePast.Rows(Array.ConvertAll(rows, row => Array.BinarySearch(later, row)));
            var shift = known.Zip(Recursion.Next(fit, PredictorsOf(rows), earlier, job), Arrays.Minus);
            var forecast = heldOut.Rows(rows).Zip(shift, Arrays.Minus).Ordered();
            var observed = training.Observed.Rows(rows);
            var oneAhead = observed.Zip(heldOut.Rows(rows), Arrays.Minus);
            ratios.Add(observed.Zip(forecast, Arrays.Minus).Zip(oneAhead, Ratios));
            return forecast;
        }

        try
        {
            Recursion.Follow(paths, heldOut.Rows(Array.ConvertAll(paths, path => path[0])), Next);
        }
        catch (IntervalFdaException)
        {
            // A model that explodes has bands for the steps before it does.
            longest = ratios.Count + 1;
        }
        int points = heldOut.Lower.GetLength(1);
        double Ratio(int side, int step, int point) => step == 0 ? 1 : ratios[step - 1][side][point];
        return new(Limits.Of(side => Arrays.Create(ratios.Count + 1, points, (n, j) => Ratio(side, n, j))), longest);
    }

    private static double[] Ratios(double[,] far, double[,] near)
    {
        double[] wide = Volatility.Profile(far), usual = Volatility.Profile(near);
        double[] ratios = [.. usual.Select((size, j) => size > 0 ? wide[j] / size : 1)];
        return ratios.All(double.IsFinite) ? ratios : throw new IntervalFdaException("The forecast overflows.");
    }

    /// <summary>Each curve ends one run of every length up to that of its chain of links.</summary>
    private int LongestRun()
    {
        var lengths = new int[links.Length];
        foreach (int curve in training.History?.Order ?? Arrays.Indices(links.Length))
        {
            lengths[curve] = links[curve] < 0 ? 1 : lengths[links[curve]] + 1;
        }
        return lengths.OrderDescending().ElementAtOrDefault(ErrorGrowth.FewestRuns - 1);
    }

    /// <summary>
    /// Far ahead, neighbouring origins make nearly the same error. So where origins are many, every second one is
    /// followed twice as far as the others, every fourth one four times as far, and so on.
    /// </summary>
    private int[][] Origins(int steps)
    {
        int[][] all = PeriodLinks.Paths(links, steps);
        int count = Math.Min(all.Length, MostOrigins), least = Math.Max(4, UnthinnedPeriods / count);
        int[][] spread = Array.ConvertAll(Arrays.Indices(count), n => all[(long)n * all.Length / count]);
        // The longest come first, so that those followed furthest can be.
        return [.. spread.OrderByDescending(path => path.Length).Select((path, n) =>
            path[..(int)Math.Min(path.Length, (long)least << BitOperations.TrailingZeroCount(n))])];
    }

    private int Before(int curve, int periods)
    {
        for (; periods > 0 && curve >= 0; periods--)
        {
            curve = links[curve];
        }
        return curve;
    }

    /// <summary>
    /// The true past of these training curves, with their own dates and series. Where a long lag reaches over a hole,
    /// the curve stands in for it: that past is before the origin, so it is the same on both sides of the difference.
    /// </summary>
    private IntervalCurves[] PredictorsOf(int[] rows)
    {
        var (response, history) = (fit.Frame.Response, training.History);
        string[] names = Array.ConvertAll(rows, i => history?.Names[i] ?? "");
        var ofSeries = History.NamesOf(templates.Labelled(), areGroups: false).Index().DistinctBy(x => x.Item)
            .ToDictionary(x => x.Item, x => x.Index);
        int[] chosen = Array.ConvertAll(names, name => ofSeries.GetValueOrDefault(name));
        DateOnly[]? dates = history is { Days.Length: > 0 }
            ? Array.ConvertAll(rows, i => DateOnly.FromDayNumber(history.Days[i]))
            : null;
        IntervalCurves AtRows(IntervalCurves x)
        {
            var (grid, values) = (x.Times, x.Values.Rows(chosen));
            if (x.IsPastOf(response.Name))
            {
                int Past(int curve) => Before(curve, x.Lag!.Periods) is >= 0 and var earlier ? earlier : curve;
                var past = training.Observed.Rows(Array.ConvertAll(rows, Past));
                (grid, values) = (response.Smoother.Grid, past.Select(response.ToOriginalScale));
            }
            return new(x.Name, grid, values, x.IsScalar)
            {
                Series = names,
                Dates = dates,
                Lag = x.Lag,
                Levels = x.Levels,
            };
        }

        return [.. templates.Select(AtRows)];
    }
}
