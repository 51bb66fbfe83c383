namespace IntervalFda.Evaluations;

/// <summary>One method in one round.</summary>
internal sealed record Outcome(string Name, Score Score, BandKind? Bands = null, Candidate? Chosen = null);
