using IntervalFda.Tables.Cleaning;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Assembly;

/// <summary>Builds the variables: the chosen curves on their grids, with each predictor moved by its lag.</summary>
internal sealed class Assembler
{
    private readonly RawCurves raw;
    private readonly ReadJob job;
    private readonly Succession succession;
    private readonly PointCounts? response;
    private readonly LaggedPredictor[] predictors;

    private Assembler(RawCurves raw, ReadJob job)
    {
        (this.raw, this.job) = (raw, job);
        var (keys, layout) = (raw.Keys, job.Layout);
        response = raw.Response is null
            ? null
            : new(layout.Response!.Name, raw.Response, job.Training?.Response, keys, layout);
        var counts = Array.ConvertAll(Arrays.Indices(raw.Predictors.Length), m =>
            new PointCounts(layout.Predictors[m].Name, raw.Predictors[m], job.Training?.Predictors[m], keys, layout));
        succession = new(keys, response is null ? counts : [response, .. counts], job.Training);
        predictors = [.. counts.Zip(layout.Predictors,
            (x, asked) => new LaggedPredictor(x, asked.Lag, keys, succession))];
    }

    /// <summary>The whole way from a table to its variables.</summary>
    /// <param name="source">The table; null for matrices.</param>
    /// <param name="job">The reading.</param>
    /// <param name="training">The training data, when these are test data.</param>
    public static TableData Read(TableSource? source, ReadJob job, TableData? training = null)
    {
        var raw = TableForms.Read(source, job);
        Cleaner.Clean(raw, job);
        var data = Assemble(raw, job, training);
        if (job.Purpose == ReadPurpose.Training)
        {
            data.Response?.Table = new StepReader(raw, job, data);
        }
        return data;
    }

    /// <summary>The way from clean values, some of which it may turn into gaps.</summary>
    public static TableData Assemble(RawCurves raw, ReadJob job, TableData? training = null)
    {
        Cleaner.LeaveOutStrays(raw, job);
        return new Assembler(raw, job).Assemble(training);
    }

    private TableData Assemble(TableData? training)
    {
        bool hasLags = job.Layout.HasLags;
        var trainingNames = hasLags ? training?.Response?.Ids?.ToHashSet() : null;
        var withRoles = Array.ConvertAll(predictors, x => (x, LagOf(x)?.Of == job.Layout.Response?.Name));
        var future = job.Horizon is null ? null : new Future(raw, job, succession, response, withRoles);
        int[] curves = new CurveChoice(raw, job, succession, response, predictors).Choose(trainingNames, future);
        var labels = new RowLabels(raw, curves, job);
        // With lags every period counts towards the grid, so that the last can serve as a predictor too.
        int[] counted = hasLags ? Arrays.Indices(raw.Keys.Count) : curves;
        var responseGrid = response is null ? null : new Gridder(response, counted, raw.Keys, job.Log);
        var grids = Array.ConvertAll(predictors, x => new Gridder(x.Counts, counted, raw.Keys, job.Log));

        IntervalCurves Build(Gridder grid, Converter<int, int> origin, Lag? lag) =>
            labels.Label(Lay(grid, Array.ConvertAll(curves, origin)), lag);

        bool hasResponse = response is not null && Array.Exists(curves, response.Has);
        var data = new TableData(raw.Keys, curves, job.Log)
        {
            Response = hasResponse ? Build(responseGrid!, curve => curve, null) : null,
            Previous = hasResponse && hasLags
                ? Build(responseGrid!, curve => succession.Before(curve, 1), new(response!.Name, 1))
                : null,
            Predictors = [.. predictors.Select((x, m) => Build(grids[m], x.Origin, LagOf(x)))],
            Metadata = Describe(responseGrid, grids),
            Future = future,
        };
        return training is null ? data : Overlap.LeaveOut(data, training, raw.Name, job.Log);
    }

    private IntervalCurves Lay(Gridder grid, int[] curves)
    {
        job.Log.StopIfCancelled();
        var (variable, limits) = (grid.Variable, grid.Lay(curves));
        return variable.Readings.Levels is null
            ? new(variable.Name, grid.Grid, limits, variable.IsScalar)
            : IntervalCurves.Factor(variable.Name, Array.ConvertAll([.. limits.Lower.Flat()], variable.Readings.Level));
    }

    /// <summary>A predictor is the past of what has its columns: the response, or else the least lagged one.</summary>
    private Lag? LagOf(LaggedPredictor predictor)
    {
        if (predictor.Lag == 0)
        {
            return null;
        }
        var readings = predictor.Counts.Readings;
        string origin = readings == raw.Response || predictor.Counts.Name == job.Layout.Response?.Name
            ? job.Layout.Response!.Name
            : predictors.Where(other => other.Counts.Readings == readings).MinBy(other => other.Lag)!.Counts.Name;
        return new(predictor.Counts.Trained?.LagOf ?? origin, predictor.Lag);
    }

    private IReadOnlyDictionary<string, string> Describe(Gridder? responseGrid, Gridder[] grids)
    {
        TrainedVariable DescribePredictor(LaggedPredictor predictor, int m)
        {
            string? lagOf = LagOf(predictor)?.Of;
            return Describe(job.Layout.Predictors[m], grids[m]) with
            {
                LagOf = lagOf == predictor.Counts.Name ? null : lagOf,
                IsPerSeries = predictor.IsPerSeries,
            };
        }

        return TrainingSchema.Describe(
            job.Layout,
            raw.Found with { Weekdays = succession.Weekdays },
            responseGrid is null ? null : Describe(job.Layout.Response!, responseGrid),
            [.. predictors.Select(DescribePredictor)]);
    }

    private TrainedVariable Describe(TableVariable asked, Gridder grid)
    {
        var (counts, readings) = (grid.Variable, grid.Variable.Readings);
        if (raw.Found.IsFromMatrices)
        {
            asked = asked with { Lower = null, Upper = null };
        }
        else if (readings.IsPlain)
        {
            asked = asked with { Lower = asked.Lower ?? asked.Name };
        }
        return new(asked.Name, counts.IsScalar, grid.Grid)
        {
            Asked = asked with { Form = readings.Form },
            Labels = readings.Labels ?? [],
            IsInterpolated = grid.Interpolates,
            HasSharedGrid = grid.IsShared,
            Range = readings.Range,
            // Without periods, new curves may well be on a coarser grid.
            MinPoints = job.Layout is { Period: null, MinPoints: null } ? null : counts.Needed,
        };
    }
}
