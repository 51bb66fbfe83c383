using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Forecasts;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Model;

/// <summary>Makes a <see cref="Forecast"/> from the curves of a history and of the periods ahead of it.</summary>
internal sealed class CurveForecast
{
    private readonly ModelState model;
    private readonly IReadOnlyList<IntervalCurves> predictors;
    private readonly PredictOptions options;
    private readonly List<string> warnings;
    private readonly Job job;

    /// <summary>For each series, the rows to forecast.</summary>
    private readonly int[][] paths;
    private readonly int[] firstRows, historyRows;

    /// <summary>The path and the step of each forecast curve.</summary>
    private readonly (int Path, int Step)[] places;

    /// <summary>The arguments are those of <see cref="IntervalModel"/>'s forecast.</summary>
    public CurveForecast(
        ModelState model, IReadOnlyList<IntervalCurves> predictors, IReadOnlyList<int?> steps, PredictOptions options,
        CancellationToken cancellation)
    {
        var admitted = new NewData(model, predictors, steps, options);
        (this.model, this.predictors, this.options) = (model, admitted.Predictors, admitted.Options);
        ThrowIf(options.Times is not null || options.Simultaneous,
            $"A forecast is on the response's own grid, with pointwise bands. Drop the times and {Opt.Simultaneous}.");
        paths = PathsOf(admitted.Predictors.Labelled(), steps);
        firstRows = Array.ConvertAll(paths, path => path[0]);
        historyRows = Array.FindAll(Arrays.Indices(steps.Count), row => steps[row] is null);
        places = [.. paths.SelectMany((path, n) => path.Select((_, step) => (n, step)))];
        warnings = [.. admitted.Warnings];
        job = Job.Start(null, default, warnings, null, cancellation);
    }

    private double[] Grid => model.Frame.Response.Smoother.Grid;

    private int[] Indices => Array.ConvertAll(places, place => paths[place.Path][place.Step]);

    public Forecast Make(IReadOnlyList<double> levels)
    {
        var fit = model.Fit.WithHistory(PredictorsAt([.. firstRows, .. historyRows]), job.Cancellation);
        var predictions = PredictFirstPeriods(fit, levels);
        var first = predictions[0].Modelled.Rows(Arrays.Indices(paths.Length));
        var observed = Prediction.ObservedAt(Grid, options.Observed, predictors[0].Count, model.Frame.Response);
        var ahead = new RecursiveForecast(
            fit, model.ForecastErrors, predictors, paths, first, observed.Rows(firstRows), job);
        var curves = Gather(ahead, ahead.Steps);
        return new(Indices, curves, [.. predictions.Take(levels.Count).Select(x => Band(ahead, x))], warnings);
    }

    private static int[][] PathsOf(IntervalCurves labels, IReadOnlyList<int?> steps)
    {
        ThrowIf(steps.Count != labels.Count,
            $"There are {steps.Count} steps for {labels.Count} curves. Give one each.");
        int[][] paths = [.. Grouping.BySeries(labels).Members
            .Select(series => series.Where(row => steps[row] is not null).OrderBy(row => steps[row]).ToArray())
            .Where(path => path.Length > 0)];
        bool IsUnbroken(int[] path) =>
            steps[path[0]] is 0 or 1 && path.Index().All(row => steps[row.Item] == steps[path[0]] + row.Index);
        ThrowIf(paths.Length == 0 || !paths.All(IsUnbroken),
            $"Give each series that is to be forecast the steps 1, 2, …, after a 0 for a period that has begun.");
        return paths;
    }

    private IntervalCurves[] PredictorsAt(int[] rows) => [.. predictors.Select(x => x.Subset(rows))];

    /// <summary>One prediction for each level, or one without bands. Each begins with a row for each path.</summary>
    private Prediction[] PredictFirstPeriods(MethodFit fit, IReadOnlyList<double> levels)
    {
        // The history matters to adaptive bands, and to a series that the model was not fitted to.
        bool replays = levels.Count > 0 && Prediction.ChooseBands(fit, levels[0], options)!.Replays;
        int[] rows = replays || !ReferenceEquals(fit, model.Fit) ? [.. firstRows, .. historyRows] : firstRows;
        var known = options with { Observed = options.Observed?.Subset(rows) };
        Prediction[] predictions = [.. levels.Cast<double?>().DefaultIfEmpty()
            .Select(level => new Prediction(model, PredictorsAt(rows), level, known, null, job.Cancellation))];
        Array.ForEach([.. predictions.SelectMany(prediction => prediction.TaggedWarnings)], job.Warn);
        return predictions;
    }

    private ForecastBand Band(RecursiveForecast ahead, Prediction first)
    {
        var ofFirst = first.ModelledEdges!.Select(band => band.Rows(Arrays.Indices(paths.Length)));
        Limits<BandEdges>[] edges = [.. ahead.Steps.Select((_, step) => ahead.Band(step, ofFirst, first.BandScales!))];
        var (lower, upper) = Limits.Of(side => Gather(ahead, [.. edges.Select(band => band[side].AsLimits())]));
        return new(first.Level!.Value, first.Bands!.Value, lower, upper);
    }

    /// <summary>From a matrix for each step to a row for each forecast curve, with NaN for what is past.</summary>
    private IntervalCurves Gather(RecursiveForecast ahead, IReadOnlyList<Limits<double[,]>> ofSteps)
    {
        var rows = Limits.Of(side => Arrays.Create(places.Length, Grid.Length, (row, j) =>
        {
            var (path, step) = places[row];
            return step == 0 && j < ahead.Seen(path) ? double.NaN : ofSteps[step][side][path, j];
        }));
        string[]? ids = predictors[0].Ids is { } all ? Array.ConvertAll(Indices, row => all[row]) : null;
        return Prediction.Deliver(model.Frame.Response, Grid, rows, ids, options);
    }
}
