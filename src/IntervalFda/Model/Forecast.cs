using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Forecasts;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda;

/// <summary>What lies ahead of each series, with a band at each level that was asked for.</summary>
public sealed class Forecast
{
    internal Forecast(
        ModelState model, IReadOnlyList<IntervalCurves> predictors, IReadOnlyList<int?> steps,
        IReadOnlyList<double> levels, PredictOptions options, CancellationToken cancellation)
    {
        var response = model.Frame.Response;
        var admitted = new NewData(model, predictors, steps, options);
        (predictors, options) = (admitted.Predictors, admitted.Options);
        ThrowIf(options.Times is not null || options.Simultaneous,
            $"A forecast is on the response's own grid, with pointwise bands. Drop the times and --simultaneous.");
        int[][] paths = PathsOf(predictors.Labelled(), steps);
        int[] firstRows = Array.ConvertAll(paths, path => path[0]);
        List<string> warnings = [.. admitted.Warnings];
        var job = Job.Start(null, default, warnings, null, cancellation);

        // The history matters to adaptive bands, and to a series that the model was not fitted to.
        int[] withHistory = [.. firstRows, .. Arrays.Indices(steps.Count).Where(row => steps[row] is null)];
        var fit = model.Fit.WithHistory([.. predictors.Select(x => x.Subset(withHistory))], cancellation);
        bool replays = levels.Count > 0 && Prediction.ChooseBands(fit, levels[0], options)!.Replays;
        int[] known = replays || !ReferenceEquals(fit, model.Fit) ? withHistory : firstRows;
        int[] origins = Arrays.Indices(paths.Length);
        Prediction Predict(double? level) => new(
            model, [.. predictors.Select(x => x.Subset(known))], level,
            options with { Observed = options.Observed?.Subset(known) }, null, cancellation);
        Prediction[] predictions = levels.Count == 0 ? [Predict(null)] : [.. levels.Select(level => Predict(level))];
        Array.ForEach([.. predictions.SelectMany(prediction => prediction.Warnings)], job.Warn);

        double[] grid = response.Smoother.Grid;
        var begun = Prediction.ObservedAt(grid, options.Observed, steps.Count, response).Rows(firstRows);
        var first = predictions[0].Modelled.Rows(origins);
        var ahead = new RecursiveForecast(fit, model.ForecastErrors, predictors, paths, first, begun, job);

        (int Path, int Step)[] places = [.. paths.SelectMany((path, n) => path.Select((_, step) => (n, step)))];
        Indices = Array.ConvertAll(places, place => paths[place.Path][place.Step]);
        IntervalCurves Gather(IReadOnlyList<Limits<double[,]>> ofSteps)
        {
            bool IsPast(int row, int point) => places[row].Step == 0 && point < ahead.Seen(places[row].Path);
            var rows = Limits.Of(side => Arrays.Create(places.Length, grid.Length,
                (row, j) => IsPast(row, j) ? double.NaN : ofSteps[places[row].Step][side][places[row].Path, j]));
            string[]? ids = predictors[0].Ids is { } all ? [.. Indices.Select(row => all[row])] : null;
            return Prediction.Deliver(response, grid, rows, ids, options);
        }

        ForecastBand Band(double level, Prediction prediction)
        {
            var ofFirst = prediction.ModelledEdges!.Select(band => band.Rows(origins));
            Limits<BandEdges>[] edges = [.. ahead.Steps.Select((_, n) => ahead.Band(n, ofFirst, prediction.BandScales!))];
            IntervalCurves Around(int side) => Gather([.. edges.Select(band => band[side].AsLimits())]);
            return new(level, prediction.Bands!.Value, Around(0), Around(1));
        }

        (Curves, Bands, Warnings) = (Gather(ahead.Steps), [.. levels.Zip(predictions, Band)], warnings);
    }

    /// <summary>For each forecast curve, its row in the predictors: series by series, and step by step.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The predicted limits. In a period that had begun, they are NaN up to the last observation.</summary>
    public IntervalCurves Curves { get; }

    /// <summary>One for each level, in the order given.</summary>
    public IReadOnlyList<ForecastBand> Bands { get; }

    /// <summary>What the user should know, such as gaps that were filled.</summary>
    public IReadOnlyList<string> Warnings { get; }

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
}

/// <summary>A forecast's bands at one level.</summary>
public sealed class ForecastBand
{
    internal ForecastBand(double level, BandKind kind, IntervalCurves lower, IntervalCurves upper) =>
        (Level, Kind, Lower, Upper) = (level, kind, lower, upper);

    /// <summary>The share to cover, such as 0.95.</summary>
    public double Level { get; }

    /// <summary>The kind of the first period's band, of which the later ones are widened forms.</summary>
    public BandKind Kind { get; }

    /// <summary>The low and the high edge of the band around the lower limit.</summary>
    public IntervalCurves Lower { get; }

    /// <summary>The low and the high edge of the band around the upper limit.</summary>
    public IntervalCurves Upper { get; }
}
