using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>Builds the variables: the chosen curves on their grids, with each predictor moved by its lag.</summary>
internal sealed class Assembler
{
    private readonly RaggedCurves raw;
    private readonly AssemblyPlan plan;
    private readonly Succession succession;
    private readonly PointCounts? response;
    private readonly LaggedPredictor[] predictors;

    private Assembler(RaggedCurves raw, AssemblyPlan plan)
    {
        (this.raw, this.plan) = (raw, plan);
        var (keys, training) = (raw.Keys, plan.Training);
        response = raw.Response is null
            ? null
            : new(plan.Response!, raw.Response, training?.Response, keys, plan.MinPoints);
        var counts = Array.ConvertAll(Arrays.Indices(raw.Predictors.Length), m =>
            new PointCounts(plan.Predictors[m].Name, raw.Predictors[m], training?.Predictors[m], keys, plan.MinPoints));
        succession = new(keys, response is null ? counts : [response, .. counts], training?.Weekdays);
        predictors = [.. counts.Select((x, m) => new LaggedPredictor(x, plan.Predictors[m].Lag, keys, succession))];
    }

    /// <summary>Values that are out of place become gaps in <paramref name="raw"/>.</summary>
    public static AssembledCurves Assemble(RaggedCurves raw, AssemblyPlan plan)
    {
        if (raw.Keys.Calendar is not null && plan.Training is { } training)
        {
            PeriodEdges.Trim(raw, training, plan.Log);
        }
        else if (raw.Keys.Calendar is { Period: Period.Week, WeekStart: not WeekStart.January })
        {
            StrayWeekends.LeaveOut(raw, plan.Log);
        }
        return new Assembler(raw, plan).Assemble();
    }

    /// <summary>Training data, which a backtest can have assembled again without their later values.</summary>
    public static AssembledCurves AssembleTraining(RaggedCurves raw, AssemblyPlan plan)
    {
        var curves = Assemble(raw, plan);
        curves.Response?.Table = new StepReader(raw, plan, curves);
        return curves;
    }

    private AssembledCurves Assemble()
    {
        var withRoles = Array.ConvertAll(predictors, x => (x, LagOf(x)?.Of == plan.Response));
        var future = plan.Horizon is null ? null : new Future(raw, plan, succession, response, withRoles);
        int[] curves = new CurveChoice(raw, plan, succession, response, predictors).Choose(future);
        // With lags every period counts towards the grid, so that the last can serve as a predictor too.
        int[] counted = plan.HasLags ? Arrays.Indices(raw.Keys.Count) : curves;
        var responseGrid = response is null ? null : new Gridder(response, counted, raw.Keys, plan.Log);
        var grids = Array.ConvertAll(predictors, x => new Gridder(x.Counts, counted, raw.Keys, plan.Log));
        var recipe = Recipe(responseGrid, grids);
        var labels = new RowLabels(raw, curves, plan, succession, recipe);

        IntervalCurves Build(Gridder grid, Converter<int, int> origin, Lag? lag) =>
            labels.Label(Lay(grid, Array.ConvertAll(curves, origin)), lag);

        bool hasResponse = response is not null && Array.Exists(curves, response.Has);
        var observed = hasResponse ? Build(responseGrid!, curve => curve, null) : null;
        var previous = hasResponse && plan.HasLags
            ? Build(responseGrid!, curve => succession.Before(curve, 1), new(response!.Name, 1))
            : null;
        IntervalCurves[] lagged = [.. predictors.Select((x, m) => Build(grids[m], x.Origin, LagOf(x)))];
        return new(raw.Keys, curves, recipe, observed, lagged) { Previous = previous, Future = future };
    }

    private IntervalCurves Lay(Gridder grid, int[] curves)
    {
        plan.Log.StopIfCancelled();
        var (variable, limits) = (grid.Variable, grid.Lay(curves));
        var values = variable.Observations;
        return values.IsFactor
            ? IntervalCurves.Factor(variable.Name, Array.ConvertAll([.. limits.Lower.Flat()], values.Level))
            : new(variable.Name, grid.Grid, limits, variable.IsScalar);
    }

    /// <summary>A predictor is the past of what has its values: the response, or else the least lagged one.</summary>
    private Lag? LagOf(LaggedPredictor predictor)
    {
        if (predictor.Lag == 0)
        {
            return null;
        }
        var values = predictor.Counts.Observations;
        string origin = values == raw.Response || predictor.Counts.Name == plan.Response
            ? plan.Response!
            : predictors.Where(other => other.Counts.Observations == values).MinBy(other => other.Lag)!.Counts.Name;
        string? trained = predictor.Counts.Trained?.Lag?.Of;
        return new(trained is null || trained == predictor.Counts.Name ? origin : trained, predictor.Lag);
    }

    private CurveRecipe Recipe(Gridder? responseGrid, Gridder[] grids)
    {
        var ofPredictors = predictors.Zip(
            grids, (x, grid) => Recipe(grid) with { Lag = LagOf(x), IsPerSeries = x.IsPerSeries });
        return new(responseGrid is null ? null : Recipe(responseGrid), [.. ofPredictors])
        {
            Periods = raw.Keys.Calendar,
            Weekdays = succession.Weekdays,
            TableSchema = plan.TableSchema,
        };
    }

    private VariableRecipe Recipe(Gridder grid) => new(grid.Variable.Name, grid.Variable.IsScalar, grid.Grid)
    {
        IsInterpolated = grid.Interpolates,
        HasSharedGrid = grid.IsShared,
        // Without periods, new curves may well be on a coarser grid.
        MinPoints = raw.Keys.Calendar is null && plan.MinPoints is null ? null : grid.Variable.Needed,
    };
}
