using IntervalFda.Designs;
using IntervalFda.Estimators;

namespace IntervalFda.Model.Storage;

/// <summary>All that a model knows, and so all that its file holds.</summary>
internal sealed record ModelState(
    MethodFit Fit, ulong Seed, BackendInfo Backend, IReadOnlyDictionary<string, string> Metadata)
{
    public IReadOnlyList<string>? Ids { get; init; }

    public BootstrapSummary? Bootstrap { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Extents Extents
    {
        get => field ??= Extents.Around(Frame);
        init;
    }

    /// <summary>Each predictor's lag, or 0. Files before version 3 have it only among the reader's metadata.</summary>
    public int[] Lags
    {
        get => field ??= [.. Frame.Predictors.Select((_, m) =>
            int.TryParse(Metadata.GetValueOrDefault($"table.predictor.{m + 1}.lag"), out int lag) ? lag : 0)];
        init;
    }

    public ModelFrame Frame => Fit.Frame;

    /// <summary>The predictors that it uses at later times than the one that it predicts.</summary>
    public string[] LaterTimes()
    {
        // A linear method takes every predictor as a whole curve.
        bool takesWholeCurves = Fit.Summaries is [] || Array.Exists(Fit.Summaries, term => term.UsesLaterTimes);
        bool GoesOn(ModelVariable x, int m) =>
            Lags[m] == 0 && !x.IsScalar && !x.IsConstant && x.Grid[^1] > Frame.Response.Grid[0];
        return takesWholeCurves && !Frame.Response.IsScalar
            ? [.. Frame.Predictors.Where(GoesOn).Select(x => x.Name)]
            : [];
    }
}
