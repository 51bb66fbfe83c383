using IntervalFda.Curves;

namespace IntervalFda.Evaluations;

/// <summary>A method or a baseline, as an evaluation knows it.</summary>
internal interface IForecaster
{
    string Name { get; }

    /// <summary>
    /// Learns from the round's training data, and forecasts each scored curve from what was known at its origin. A
    /// baseline gives null if the data do not allow it.
    /// </summary>
    Forecasted? Forecast(TestRound round);
}

/// <summary>The forecasts of a round's scored curves, on their grid and in the response's own units.</summary>
internal sealed record Forecasted(Limits<double[,]> Curves, Limits<BandEdges>? Bands = null, BandKind? Kind = null)
{
    /// <summary>What an automatic method chose.</summary>
    public Candidate? Chosen { get; init; }

    /// <summary>The predictors that were used at later times than the one that was predicted.</summary>
    public string[] LaterTimes { get; init; } = [];
}
