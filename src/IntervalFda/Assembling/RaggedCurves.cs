namespace IntervalFda.Assembling;

/// <summary>Clean values, each curve at its own times, before they are lagged and put on grids.</summary>
/// <param name="Name">What messages call the data.</param>
/// <param name="Keys">The curves.</param>
/// <param name="Response">The response, if there is one.</param>
/// <param name="Predictors">The predictors. Variables with the same values are the same object.</param>
internal sealed record RaggedCurves(string Name, CurveKeys Keys, Observations? Response, Observations[] Predictors)
{
    /// <summary>The levels that say which curves belong together.</summary>
    public Observations? Group { get; init; }
}
