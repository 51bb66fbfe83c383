using System.Text.Json.Nodes;
using IntervalFda.Bands;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;

namespace IntervalFda.Results;

/// <summary>A model's summary for programs. Every name is always there, with null for what does not apply.</summary>
internal static class ModelJson
{
    /// <param name="model">The model.</param>
    /// <param name="level">That of a scalar model's intervals for its coefficients.</param>
    /// <param name="spell">Gives a tagged warning in the caller's terms.</param>
    public static JsonObject Of(IntervalModel model, double level, Func<string, string> spell)
    {
        var monteCarlo = model.MonteCarlo;
        return new()
        {
            ["method"] = model.Method.Name(),
            ["estimator"] = model.Estimator.Name(),
            ["penalty"] = model.Penalty?.Name(),
            ["backend"] = model.Backend.Name,
            ["device"] = model.Backend.Device,
            ["backend_reason"] = model.Backend.Reason,
            ["curves"] = model.Count,
            ["rank"] = model.Rank,
            ["columns"] = model.Equations[0].Columns,
            ["resamples"] = monteCarlo?.Resamples ?? 0,
            ["kept"] = monteCarlo?.Kept ?? 0,
            ["seed"] = model.Seed,
            ["mc_error"] = Json.Number(monteCarlo?.Error),
            ["mc_relative_error"] = Json.Number(monteCarlo?.RelativeError),
            ["seconds"] = Json.Number(monteCarlo?.Seconds()),
            ["resamples_per_second"] = Json.Number(monteCarlo?.ResamplesPerSecond()),
            ["startup_seconds"] = Json.Number(monteCarlo?.StartUpSeconds()),
            ["swapped"] = model.Swapped,
            ["response"] = Variable(model.Response, 0, null),
            ["predictors"] = Json.Array(
                model.Predictors.Index(), x => Variable(x.Item, model.Lags[x.Index], model.Bootstrap?.PValues[x.Index])),
            ["equations"] = Json.Array(model.Equations, Equation),
            ["training"] = new JsonObject(Measure.OfLimits.Select(measure => measure.ToJson(model.TrainingScore))),
            ["selection"] = model.Selection is { } selection ? Selection(selection) : null,
            ["bootstrap"] = model.Bootstrap?.Replicates ?? 0,
            ["p_value"] = Json.Number(model.Bootstrap?.ModelPValue),
            ["coefficients"] = CoefficientTable.ForSummary(model, level)?.ToJson(),
            ["warnings"] = Json.Array(model.TaggedWarnings, warning => spell(warning)),
            ["precision"] = (monteCarlo?.Precision ?? Precision.Double).Name(),
            ["precision_difference"] = Json.Number(monteCarlo?.PrecisionDifference),
            ["fast"] = monteCarlo?.PlainEquivalent is not null,
            ["plain_equivalent"] = Json.Number(monteCarlo?.PlainEquivalent),
            ["terms"] = Json.Array(model.TermSummaries, Term),
            ["later_times"] = Json.Array(model.LaterTimes, name => name),
            ["shares"] = Json.Array(model.Backend.Shares, Share),
            ["units"] = Json.Array(model.Bootstrap?.Units ?? [], units => units),
            ["width_ratio"] = Json.Number(model.WidthRatio),
            ["withheld"] = Json.Array(model.Bootstrap?.TaggedWithheld ?? [], reason => spell(reason)),
        };
    }

    private static JsonObject Variable(ModelVariable variable, int lag, double? pValue) => new()
    {
        ["name"] = variable.Name,
        ["scalar"] = variable.IsScalar,
        ["log"] = variable.IsLog,
        ["points"] = variable.Grid.Count,
        ["basis"] = variable.IsScalar ? null : variable.Basis.Kind.Name(),
        ["basis_size"] = variable.Basis.Size,
        ["order"] = variable.IsScalar ? null : variable.Basis.Options.Order,
        ["cycle"] = Json.Number(variable.Basis.Options.Cycle),
        ["p_value"] = Json.Number(pValue),
        ["levels"] = variable.Levels is { } levels ? Json.Array(levels, level => level) : null,
        ["times"] = variable.IsScalar ? null : Json.Array(variable.Grid, time => time),
        ["lag"] = lag,
    };

    private static JsonObject Share(WorkShare share) => new() { ["worker"] = share.Worker, ["share"] = share.Share };

    private static JsonObject Term(TermSummary term) => new()
    {
        ["equation"] = term.Response.Name(),
        ["kind"] = term.Kind.Name(),
        ["name"] = term.Name,
        ["degrees_of_freedom"] = Json.Number(term.DegreesOfFreedom),
        ["share"] = Json.Number(term.Share),
        ["uses_later_times"] = term.UsesLaterTimes,
    };

    private static JsonObject Equation(ModelEquation equation) => new()
    {
        ["equation"] = equation.Response.Name(),
        ["rank"] = equation.Rank,
        ["columns"] = equation.Columns,
        ["lambda"] = Json.Number(equation.Lambda),
        ["components"] = equation.Components,
    };

    private static JsonObject Selection(Selection selection) => new()
    {
        ["validation"] = selection.Validation,
        ["margin"] = Json.Number(selection.Margin()),
        ["candidates"] = Json.Array(selection.Candidates, candidate => new JsonObject
        {
            ["method"] = candidate.Method.Name(),
            ["penalty"] = candidate.Penalty?.Name(),
            ["mse"] = Json.Number(candidate.Mse),
        }),
    };
}
