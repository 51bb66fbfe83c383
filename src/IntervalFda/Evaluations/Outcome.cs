namespace IntervalFda.Evaluations;

/// <summary>One method, or one baseline, in one round.</summary>
/// <param name="Name">The method's or the baseline's.</param>
/// <param name="Score">Its errors.</param>
/// <param name="Losses">The sum of squared errors in each of the round's units.</param>
internal sealed record Outcome(string Name, Score Score, (int Unit, double Loss)[] Losses)
{
    public BandKind? Bands { get; init; }

    /// <summary>The predictors that it used at later times than the one that it predicted.</summary>
    public string[] LaterTimes { get; init; } = [];

    public Candidate? Chosen { get; init; }

    /// <summary>Null unless the predictions are to be kept.</summary>
    public HeldOutPrediction? Prediction { get; init; }
}

/// <summary>All that is kept of a round: the methods that could be fitted, and then the baselines.</summary>
internal sealed record RoundResult(Outcome[] Outcomes, (DateOnly From, DateOnly To)? Dates, List<Shortfall> Shortfalls)
{
    public List<string> Warnings { get; init; } = [];
}
