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
        LaterTimes = [.. outcomes.SelectMany(outcome => outcome.LaterTimes).Distinct()];
        static double Average(RunningWeightedStatistics values) => values.Mean;
        var (means, baselineMeans) = (Summarise(outcomes, Average), Summarise(baseline, Average));
        // One test curve that happens to lie near the mean would ruin an average of R², so that is a ratio of MSEs.
        Mean = new(means.Zip(baselineMeans, (errors, mean) => errors.WithRSquared(1 - errors.Mse / mean.Mse)));
        var deviations = Summarise(outcomes, values => values.StandardDeviation);
        Deviation = new(Limits.Of(side =>
        {
            // Its spread is then that of the ratio's linear terms.
            double scale = baselineMeans[side].Mse, ratio = means[side].Mse / scale;
            var terms = from pair in outcomes.Zip(baseline)
                        let own = pair.First.Score.Limits[side]
                        select (own.Counts.Points, (own.Mse - ratio * pair.Second.Score.Limits[side].Mse) / scale);
            return deviations[side].WithRSquared(Weighted(terms).StandardDeviation);
        }));
    }

    /// <summary>
    /// The method's name on the command line, that of one's own predictions, or a baseline's: "mean", "previous",
    /// "last", "day", "week", "year" or "seasonal".
    /// </summary>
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

    /// <summary>Each measure over the held-out points, or curves, of all splits together.</summary>
    public Score Mean { get; }

    /// <summary>Each measure's standard deviation over the splits, weighted by their sizes; NaN for just one.</summary>
    public Score Deviation { get; }

    /// <summary>The predictors that any of its fits used at later times than the one that it predicted.</summary>
    public IReadOnlyList<string> LaterTimes { get; }

    /// <summary>For auto, what it chose in each split; otherwise empty.</summary>
    public IReadOnlyList<Candidate> Chosen { get; }

    private static Limits<Errors> Summarise(Outcome[] outcomes, Func<RunningWeightedStatistics, double> summary) =>
        Limits.Of(side =>
        {
            var splits = outcomes.Select(outcome => outcome.Score.Limits[side]);
            return new Errors(Array.ConvertAll(Arrays.Indices(Errors.MeasureCount), measure =>
                summary(Weighted(splits.Select(split => (split.WeightOf(measure), split.Values[measure]))))));
        });

    private static RunningWeightedStatistics Weighted(IEnumerable<(double Weight, double Value)> values) =>
        new(values.Where(each => double.IsFinite(each.Value)).Select(each => each.ToTuple()));
}
