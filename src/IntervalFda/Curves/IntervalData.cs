namespace IntervalFda;

/// <summary>A response with its predictors. Curve i of every variable belongs to observation i.</summary>
/// <param name="Response">The curves, or scalar intervals, to explain.</param>
/// <param name="Predictors">One or more variables, each with its own grid.</param>
public sealed record IntervalData(IntervalCurves Response, IReadOnlyList<IntervalCurves> Predictors)
{
    /// <summary>The response one period earlier, on its grid. It gives an evaluation the baseline "previous".</summary>
    public IntervalCurves? Previous { get; init; }

    internal IntervalData Subset(int[] curves) =>
        new(Response.Subset(curves), [.. Predictors.Select(predictor => predictor.Subset(curves))])
        {
            Previous = Previous?.Subset(curves),
        };

    internal IntervalData Without(int[] curves) =>
        curves is [] ? this : Subset([.. Enumerable.Range(0, Response.Count).Except(curves)]);
}
