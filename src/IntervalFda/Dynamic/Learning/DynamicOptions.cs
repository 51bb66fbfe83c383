namespace IntervalFda;

/// <summary>How to fit a dynamic model.</summary>
public sealed record DynamicOptions
{
    /// <summary>
    /// The variables to model in logs, or an empty list for none. By default a positive response is, where that
    /// forecasts clearly better.
    /// </summary>
    public IReadOnlyList<string>? Log { get; init; }

    /// <summary>See <see cref="PredictOptions.Bounds"/>. The model stores them.</summary>
    public (double Low, double High)? Bounds { get; init; }

    /// <summary>How many threads to use; all cores by default. It changes no result.</summary>
    public int? Threads { get; init; }
}
