using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Measures how errors grow with a forecast's reach, by making the same forecast from the periods of the training data.
/// The model does not keep its training predictors, so a later step is that period's held-out prediction, plus what
/// changes when its true past gives way to the predicted one. The other predictors are held at a new curve's.
/// </summary>
internal sealed class Rehearsal
{
    private const int MostOrigins = 1000, FewestOrigins = 10;

    private readonly MethodFit fit;
    private readonly IReadOnlyList<IntervalCurves> templates;
    private readonly int[] links;
    private readonly int[][] paths;
    private readonly Limits<double[,]> residuals;
    private readonly List<Limits<double[,]>> steps;

    /// <summary>Rehearses at once.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="templates">The predictors of one new curve, or of one for each series.</param>
    /// <param name="seen">How many points of the first period are the past.</param>
    /// <param name="length">How many periods to predict, the first among them.</param>
    /// <param name="job">Stops the work.</param>
    public Rehearsal(MethodFit fit, IReadOnlyList<IntervalCurves> templates, int seen, int length, Job job)
    {
        (this.fit, this.templates) = (fit, templates);
        var (frame, heldOut) = (fit.Frame, fit.HeldOut(job.Cancellation).Ordered());
        // A model saved without its history has its curves in the order of time, series by series.
        links = fit.History?.Previous ?? Array.ConvertAll(Arrays.Indices(frame.Count), i => i - 1);
        residuals = frame.Observed.Zip(heldOut, Arrays.Minus);
        paths = Origins(seen, length);

        int[] firstRows = Array.ConvertAll(paths, path => path[0]);
        var first = heldOut.Rows(firstRows);
        if (seen > 0)
        {
            var (completion, begun) = (new Completion(residuals, seen), frame.Observed.Rows(firstRows));
            Array.ForEach(Arrays.Indices(paths.Length), n => completion.Apply(first, begun, n));
        }
        var quiet = job with { Warn = _ => { } };
        steps = Recursion.Follow(paths, first, (rows, earlier) =>
        {
            var predictors = PredictorsOf(rows);
            var shift = Recursion.Next(fit, predictors, [], quiet)
                .Zip(Recursion.Next(fit, predictors, earlier, quiet), Arrays.Minus);
            return heldOut.Rows(rows).Zip(shift, Arrays.Minus).Ordered();
        });
    }

    /// <summary>
    /// At each time, how many times as wide a step's band is as that of a period predicted from a known past.
    /// </summary>
    public Limits<double[]> Widening(int step, double level)
    {
        int[] alive = Recursion.Alive(paths, step), rows = Array.ConvertAll(alive, n => paths[n][step]);
        var errors = fit.Frame.Observed.Rows(rows).Zip(steps[step].Rows(alive), Arrays.Minus);
        double[] Ratios(double[,] far, double[,] near) =>
            [.. HalfWidths(far, level).Zip(HalfWidths(near, level), (wide, usual) => usual > 0 ? wide / usual : 1)];
        return errors.Zip(residuals.Rows(rows), Ratios);
    }

    /// <summary>A quantile at each time would be noisy, so one is pooled over the times.</summary>
    private static double[] HalfWidths(double[,] errors, double level)
    {
        double[] profile = Volatility.Profile(errors);
        var scaled = Arrays.Indices(errors.GetLength(0)).SelectMany(i => Volatility.Scaled(errors, profile, i, 1));
        double quantile = Quantiles.OfAny(scaled, level);
        return Array.ConvertAll(profile, size => size * quantile);
    }

    /// <summary>They are the same for every length, so that a longer horizon changes no earlier band.</summary>
    private int[][] Origins(int seen, int length)
    {
        bool CanStart(int[] path) => seen == 0 || !double.IsNaN(fit.Frame.Observed.Lower[path[0], seen - 1]);
        int[][] all = Array.FindAll(OwnPast.Paths(links, length), CanStart);
        int count = Math.Min(all.Length, MostOrigins);
        int[][] chosen = Array.ConvertAll(Arrays.Indices(count), n => all[(long)n * all.Length / count]);
        int whole = chosen.Count(path => path.Length == length);
        return whole >= FewestOrigins ? chosen : throw new IntervalFdaException(
            $"The training data have {Phrases.Count(whole, "run")} of {length} periods on which to measure " +
            $"this forecast's errors, and bands need {FewestOrigins}. Lower the horizon (--horizon), fit to a " +
            "longer history, or leave out the bands (--level).");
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
        var (response, history) = (fit.Frame.Response, fit.History);
        string[] names = Array.ConvertAll(rows, i => history?.Names[i] ?? "");
        var ofSeries = History.NamesOf(templates.Labelled(), areGroups: false).Index().DistinctBy(x => x.Item)
            .ToDictionary(x => x.Item, x => x.Index);
        int[] chosen = Array.ConvertAll(names, name => ofSeries.GetValueOrDefault(name));
        DateOnly[]? dates = history is { Days.Length: > 0 }
            ? Array.ConvertAll(rows, i => DateOnly.FromDayNumber(history.Days[i]))
            : null;
        IntervalCurves Rehearsed(IntervalCurves x)
        {
            var (grid, values) = (x.Times, x.Values.Rows(chosen));
            if (x.IsPastOf(response.Name))
            {
                int Past(int curve) => Before(curve, x.Lag!.Periods) is >= 0 and var earlier ? earlier : curve;
                var past = fit.Frame.Observed.Rows(Array.ConvertAll(rows, Past));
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

        return [.. templates.Select(Rehearsed)];
    }
}
