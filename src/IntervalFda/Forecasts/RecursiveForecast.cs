using IntervalFda.Bands;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Forecasts along paths of periods, on the model's scale, each from the prediction of its first period.
/// </summary>
internal sealed class RecursiveForecast
{
    private readonly Limits<double[,]> first;
    private readonly int[][] paths;
    private readonly int[] seen;
    private readonly Lazy<ForecastErrors> errors;
    private readonly CancellationToken cancellation;

    /// <summary>Forecasts at once.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="stored">What it knows of its errors; null for an older file, whose training data tell.</param>
    /// <param name="predictors">In the model's order.</param>
    /// <param name="paths">Rows of the predictors that follow each other.</param>
    /// <param name="first">The prediction of each path's first period.</param>
    /// <param name="begun">What was already observed of that period, if anything.</param>
    /// <param name="job">Takes the warnings.</param>
    public RecursiveForecast(
        MethodFit fit, Deferred<ForecastErrors?> stored, IReadOnlyList<IntervalCurves> predictors, int[][] paths,
        Limits<double[,]> first, Limits<double[,]>? begun, Job job)
    {
        IntervalCurves[] At(IEnumerable<int> rows) => [.. predictors.Select(x => x.Subset([.. rows]))];
        ForecastErrors Measured() => fit.Training is null
            ? throw new InvalidOptionException(
                $"The model has no lags, so it cannot forecast. Refit with some ({Opt.Lag}).")
            : ForecastErrors.Of(fit, At(paths.Select(path => path[0])), job.Cancellation);

        (this.first, this.paths, cancellation) = (first, paths, job.Cancellation);
        errors = new(() => stored.Get(job.Cancellation) ?? Measured());
        int[] all = Arrays.Indices(paths.Length);
        seen = Array.ConvertAll(all, n => begun is null ? 0 : begun.Lower.Row(n).LastIndexOfAnyExcept(double.NaN) + 1);
        var start = first.Ordered();
        foreach (int n in all.Where(n => seen[n] > 0))
        {
            errors.Value.Completion.Apply(start, begun!, n, seen[n]);
        }
        Steps = Recursion.Follow(paths, start, (rows, earlier) => Recursion.Next(fit, At(rows), earlier, job));
    }

    /// <summary>Each has a row a path. The first holds what was observed, where a period had begun.</summary>
    public IReadOnlyList<Limits<double[,]>> Steps { get; }

    /// <summary>How many points of a path's first period are the past.</summary>
    public int Seen(int path) => seen[path];

    /// <summary>The first period's band, moved to a step's prediction and widened as measured errors are.</summary>
    /// <param name="step">From 0.</param>
    /// <param name="ofFirst">A row for each path.</param>
    /// <param name="scales">How that band's width follows the prediction.</param>
    public Limits<BandEdges> Band(int step, Limits<BandEdges> ofFirst, Limits<PredictionScale> scales)
    {
        var growth = step == 0 ? null : errors.Value.Growth.Get(cancellation);
        double Widening(int side, int path, int point) =>
            growth?.Widening(side, step, point, seen[path])
            ?? (seen[path] == 0 ? 1 : errors.Value.Completion.Widening(side, seen[path], point));
        double[,] Moved(int side, double[,] edge) => Arrays.Create(paths.Length, edge.GetLength(1), (n, j) =>
        {
            var (from, to) = (first[side][n, j], Steps[step][side][n, j]);
            return step < paths[n].Length
                ? to + (edge[n, j] - from) * Widening(side, n, j) * scales[side].At(to) / scales[side].At(from)
                : double.NaN;
        });
        return Limits.Of(side => new BandEdges(Moved(side, ofFirst[side].Low), Moved(side, ofFirst[side].High)));
    }
}
