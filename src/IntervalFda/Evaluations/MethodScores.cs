using IntervalFda.Curves;
using IntervalFda.Evaluations;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda;

/// <summary>How one method, or one baseline, did in an evaluation.</summary>
public sealed class MethodScores
{
    internal MethodScores(Outcome[] outcomes, Outcome[] baseline, Skill skill)
    {
        (Name, Skill) = (outcomes[0].Name, skill);
        Predictions = [.. outcomes.Select(outcome => outcome.Prediction).OfType<HeldOutPrediction>()];
        Bands = outcomes.Select(outcome => outcome.Bands).LastOrDefault(kind => kind is not null);
        Splits = Array.ConvertAll(outcomes, outcome => outcome.Score);
        Chosen = [.. outcomes.Select(outcome => outcome.Chosen).OfType<Candidate>()];
        var (means, baselineMeans) = (Summarise(outcomes, Statistics.Mean), Summarise(baseline, Statistics.Mean));
        // One test curve that happens to lie near the mean would ruin an average of R², so that is pooled.
        Mean = new(means.Zip(baselineMeans, (errors, mean) => errors.WithRSquared(1 - errors.Mse / mean.Mse)));
        var deviations = Summarise(outcomes, Statistics.StandardDeviation);
        Deviation = new(Limits.Of(side =>
        {
            // Its spread is then that of the pooled ratio's linear terms.
            double scale = baselineMeans[side].Mse, ratio = means[side].Mse / scale;
            var terms = outcomes.Zip(baseline, (own, mean) =>
                (own.Score.Limits[side].Mse - ratio * mean.Score.Limits[side].Mse) / scale);
            return deviations[side].WithRSquared(terms.Where(double.IsFinite).StandardDeviation());
        }));
    }

    /// <summary>The method's name on the command line, or "mean", "previous", "last" or "seasonal".</summary>
    public string Name { get; }

    /// <summary>Whether it is a baseline rather than a method.</summary>
    public bool IsBaseline => Baselines.Has(Name);

    /// <summary>Its gain over the best baseline.</summary>
    public Skill Skill { get; }

    /// <summary>Its predictions in each split, after <see cref="EvaluationOptions.KeepPredictions"/>.</summary>
    public IReadOnlyList<HeldOutPrediction> Predictions { get; }

    /// <summary>The kind of its bands, if it has any.</summary>
    public BandKind? Bands { get; }

    /// <summary>Its errors in each split.</summary>
    public IReadOnlyList<Score> Splits { get; }

    /// <summary>Each measure's mean over the splits. R² is 1 − the mean MSE / that of the baseline "mean".</summary>
    public Score Mean { get; }

    /// <summary>Each measure's standard deviation over the splits; NaN for a single split.</summary>
    public Score Deviation { get; }

    /// <summary>For auto, what it chose in each split; otherwise empty.</summary>
    public IReadOnlyList<Candidate> Chosen { get; }

    private static Limits<Errors> Summarise(Outcome[] outcomes, Func<IEnumerable<double>, double> summary) =>
        Limits.Of(side => new Errors(Array.ConvertAll(Arrays.Indices(Errors.MeasureCount), measure =>
            summary(outcomes.Select(outcome => outcome.Score.Limits[side].Values[measure]).Where(double.IsFinite)))));
}
