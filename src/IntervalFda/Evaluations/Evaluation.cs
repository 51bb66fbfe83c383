using IntervalFda.Evaluations;

namespace IntervalFda;

/// <summary>Methods compared on curves that they were not fitted to.</summary>
public sealed class Evaluation
{
    /// <summary>Only what every round has is compared, which includes the baseline "mean".</summary>
    internal Evaluation(
        string validation, double? level, RoundResult[] rounds, LossUnits units, BackendInfo backend, string[] warnings)
    {
        (Validation, Level, Splits, Backend, TaggedWarnings) = (validation, level, rounds.Length, backend, warnings);
        Dates = [.. rounds.Select(round => round.Dates)];
        Outcome[][] byMethod =
        [
            .. rounds.SelectMany(round => round.Outcomes).GroupBy(outcome => outcome.Name, (_, all) => all.ToArray())
                .Where(outcomes => outcomes.Length == rounds.Length),
        ];
        Outcome[] mean = byMethod.First(outcomes => outcomes[0].Name == Baselines.Mean);
        double[] best = byMethod.Where(outcomes => Baselines.Has(outcomes[0].Name))
            .Select(LossesByUnit).MinBy(losses => losses.Sum())!;
        Listed = Array.ConvertAll(byMethod, outcomes =>
            new MethodScores(outcomes, mean, new(LossesByUnit(outcomes), best, units.AreSerial)));
        Methods = [.. Listed.OrderBy(method => method.Mean.Mse)];
        Baseline = Listed.Where(method => method.IsBaseline).MinBy(method => method.Mean.Mse)!;
        Units = (units.Noun, units.AreSerial, best.Length);
    }

    /// <summary>The <see cref="IntervalFda.Validation.Name"/>, or "simulation" in the study.</summary>
    public string Validation { get; }

    /// <summary>How many splits, folds, steps or replications there were.</summary>
    public int Splits { get; }

    /// <summary>How many periods ahead the curves were forecast; 1 unless a horizon was set.</summary>
    public int Horizon { get; internal init; } = 1;

    /// <summary>How many points, or rows of series, each method was scored on in all splits together.</summary>
    public long Rows => Baseline.Splits.Sum(split => (long)split.Lower.Counts.Points);

    /// <summary>The level of the bands, if there are any.</summary>
    public double? Level { get; }

    /// <summary>The methods and the baselines, from the lowest MSE to the highest.</summary>
    public IReadOnlyList<MethodScores> Methods { get; }

    /// <summary>The baseline with the lowest MSE, against which skill is measured.</summary>
    public MethodScores Baseline { get; }

    /// <summary>For each split, the first and the last day that was tested; null for undated curves.</summary>
    public IReadOnlyList<(DateOnly From, DateOnly To)?> Dates { get; }

    /// <summary>Where it ran.</summary>
    public BackendInfo Backend { get; }

    /// <summary>What the user should know about the data, and about the fits and their predictions.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings { get; set; }

    /// <summary>The methods as they were asked for, and then the baselines.</summary>
    internal MethodScores[] Listed { get; }

    /// <summary>For series, when their rows were forecast.</summary>
    internal Origins? Origins { get; init; }

    /// <summary>Each predictor's name and lag.</summary>
    internal (string Name, int Lag)[] Predictors { get; init; } = [];

    /// <summary>The predictors that any method uses at later times.</summary>
    internal IEnumerable<string> LaterTimes => Listed.SelectMany(method => method.LaterTimes).Distinct();

    /// <summary>What the skill's interval pairs, and how many of them were tested.</summary>
    internal (string Noun, bool AreSerial, int Count) Units { get; }

    /// <summary>In the order of the units. One that several rounds tested gets the sum of its losses.</summary>
    private static double[] LossesByUnit(Outcome[] outcomes) =>
    [
        .. outcomes.SelectMany(outcome => outcome.Losses)
            .AggregateBy(part => part.Unit, 0.0, (sum, part) => sum + part.Loss)
            .OrderBy(unit => unit.Key).Select(unit => unit.Value),
    ];
}
