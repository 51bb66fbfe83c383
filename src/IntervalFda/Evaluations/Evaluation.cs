using IntervalFda.Curves;
using IntervalFda.Evaluations;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda;

/// <summary>Methods compared on curves that they were not fitted to.</summary>
public sealed class Evaluation
{
    /// <summary>Each round has the same methods in the same order, the baseline "mean" among them.</summary>
    internal Evaluation(string validation, double? level, Outcome[][] rounds, BackendInfo backend, string[] warnings)
    {
        (Validation, Level, Splits, Backend, Warnings) = (validation, level, rounds.Length, backend, warnings);
        Outcome[][] byMethod = [.. rounds[0].Select((_, m) => Array.ConvertAll(rounds, round => round[m]))];
        Outcome[] baseline = byMethod.First(outcomes => outcomes[0].Name == MethodComparison.MeanName);
        Listed = Array.ConvertAll(byMethod, outcomes => new MethodScores(outcomes, baseline));
        Methods = [.. Listed.OrderBy(method => method.Mean.Mse)];
    }

    /// <summary>The <see cref="IntervalFda.Validation.Name"/>, or "simulation" in the study.</summary>
    public string Validation { get; }

    /// <summary>How many splits, folds, steps or replications there were.</summary>
    public int Splits { get; }

    /// <summary>The level of the bands, if there are any.</summary>
    public double? Level { get; }

    /// <summary>The methods and the baselines, from the lowest mean MSE to the highest.</summary>
    public IReadOnlyList<MethodScores> Methods { get; }

    /// <summary>Where it ran.</summary>
    public BackendInfo Backend { get; }

    /// <summary>What the user should know about the data, and about the fits and their predictions.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The methods as they were asked for, and then the baselines.</summary>
    internal MethodScores[] Listed { get; }
}

/// <summary>How one method, or one baseline, did in an evaluation.</summary>
public sealed class MethodScores
{
    internal MethodScores(Outcome[] outcomes, Outcome[] baseline)
    {
        Name = outcomes[0].Name;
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

    /// <summary>The method's name on the command line, or "mean" or "previous" for a baseline.</summary>
    public string Name { get; }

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
