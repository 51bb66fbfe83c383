using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Forecasts along paths of periods, on the model's scale, each from the prediction of its first period.
/// </summary>
internal sealed class Outlook
{
    private readonly Limits<double[,]> first;
    private readonly int[] seen;
    private readonly Dictionary<int, Lazy<Rehearsal>> rehearsals;

    /// <summary>Forecasts at once, and measures the errors only when bands are wanted.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="predictors">In the model's order.</param>
    /// <param name="paths">Rows of the predictors that follow each other.</param>
    /// <param name="first">The prediction of each path's first period.</param>
    /// <param name="begun">What was already observed of that period, if anything.</param>
    /// <param name="job">Takes the warnings.</param>
    public Outlook(
        MethodFit fit, IReadOnlyList<IntervalCurves> predictors, int[][] paths, Limits<double[,]> first,
        Limits<double[,]>? begun, Job job)
    {
        IntervalCurves[] At(IEnumerable<int> rows) => [.. predictors.Select(x => x.Subset([.. rows]))];

        this.first = first;
        int[] all = Arrays.Indices(paths.Length);
        seen = Array.ConvertAll(all, n => begun is null ? 0 : begun.Lower.Row(n).LastIndexOfAnyExcept(double.NaN) + 1);
        var start = first.Ordered();
        foreach (var alike in all.Where(n => seen[n] > 0).GroupBy(n => seen[n]))
        {
            var residuals = fit.Frame.Observed.Zip(fit.HeldOut(job.Cancellation).Ordered(), Arrays.Minus);
            var completion = new Completion(residuals, alike.Key);
            Array.ForEach([.. alike], n => completion.Apply(start, begun!, n));
        }
        Steps = Recursion.Follow(paths, start, (rows, earlier) => Recursion.Next(fit, At(rows), earlier, job));
        rehearsals = all.GroupBy(n => seen[n]).ToDictionary(alike => alike.Key, alike => new Lazy<Rehearsal>(() =>
            new(fit, At(alike.Select(n => paths[n][0])), alike.Key, alike.Max(n => paths[n].Length), job)));
    }

    /// <summary>Each has a row a path. The first holds what was observed, where a period had begun.</summary>
    public IReadOnlyList<Limits<double[,]>> Steps { get; }

    /// <summary>How many points of a path's first period are the past.</summary>
    public int Seen(int path) => seen[path];

    /// <summary>The first period's band, moved to a step's prediction and widened as measured errors are.</summary>
    public Limits<BandEdges> Band(int step, double level, Limits<BandEdges> ofFirst)
    {
        int points = first.Lower.GetLength(1);
        var steps = Steps[step];
        var none = Limits.Of(_ => Enumerable.Repeat(1.0, points).ToArray());
        bool IsAlive(int path) => steps.Lower.Row(path).ContainsAnyExcept(double.NaN);
        var widenings = Arrays.Indices(seen.Length).Where(IsAlive).Select(n => seen[n]).Distinct().ToDictionary(
            past => past, past => (step, past) == (0, 0) ? none : rehearsals[past].Value.Widening(step, level));
        return Limits.Of(side =>
        {
            double[,] Moved(double[,] edge) => Arrays.Create(seen.Length, points, (n, j) =>
            {
                double widening = widenings.GetValueOrDefault(seen[n], none)[side][j];
                return steps[side][n, j] + widening * (edge[n, j] - first[side][n, j]);
            });
            return new BandEdges(Moved(ofFirst[side].Low), Moved(ofFirst[side].High));
        });
    }
}
