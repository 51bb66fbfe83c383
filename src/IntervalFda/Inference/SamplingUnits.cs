using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// What the bootstrap and the tests take as independent: the groups, or else the curves. Unless there are groups, a
/// predictor that is constant within each series goes by series, and so does whatever involves all predictors.
/// </summary>
internal sealed class SamplingUnits(Design design)
{
    private const int FewestGroups = 10;

    private readonly int[] seriesPredictors = design.Groups.IsSingles ? design.Source.PredictorsOfSeries() : [];

    public Grouping Series { get; } = Grouping.BySeries(design.Source.Response);

    public bool HasSeriesPredictors => seriesPredictors.Length > 0;

    /// <summary>The smallest units that any term goes by.</summary>
    public Grouping Finest => seriesPredictors.Length == design.Predictors.Length ? Series : design.Groups;

    public string Description => HasSeriesPredictors
        ? $"{design.Count} curves of {Series.Count} series"
        : $"{design.Groups.Count} {design.Groups.Noun}s";

    /// <summary>Null stands for an intercept, or for the whole model.</summary>
    public bool GoesBySeries(int? predictor) => predictor is { } m ? seriesPredictors.Contains(m) : HasSeriesPredictors;

    public Grouping For(Hypothesis hypothesis) => GoesBySeries(hypothesis.Predictor) ? Series : design.Groups;

    public void Warn(Action<string> warn)
    {
        if (HasSeriesPredictors)
        {
            string names = Phrases.List(Array.ConvertAll(seriesPredictors, m => design.Source.Predictors[m].Name));
            warn($"Each series has one value of {names}, so there the tests and confidence intervals go by the " +
                $"{Series.Count} series, not by the {design.Count} curves. For all terms to do so, add --group.");
        }
        var coarsest = For(new());
        if (!coarsest.IsSingles && coarsest.Count < FewestGroups)
        {
            string noun = HasSeriesPredictors ? "series" : "groups";
            warn($"{coarsest.Count} {noun} are too few for inference: confidence intervals come out too narrow, and " +
                FormattableString.Invariant($"no p-value can be much below {Math.Pow(2, 1 - coarsest.Count):G2}. ") +
                $"Use at least {FewestGroups} {noun}.");
        }
    }
}
