namespace IntervalFda;

/// <summary>Says that a predictor is some variable's past.</summary>
/// <param name="Of">The variable's name: the response's, for its own past.</param>
/// <param name="Periods">How many periods before the response; 1 or more.</param>
public sealed record Lag(string Of, int Periods);
