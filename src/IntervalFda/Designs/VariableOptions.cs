namespace IntervalFda.Designs;

/// <summary>How variables are to be represented: their bases, and which of them are logged.</summary>
internal sealed record VariableOptions(
    BasisOptions Usual, IReadOnlyDictionary<string, BasisOptions> Named, IReadOnlyList<string> Logged)
{
    /// <summary>Whether the method uses the observed points as they are, and no filled ones.</summary>
    public bool KeepsGaps { get; init; }

    public BasisOptions BasisOf(IntervalCurves variable) => Named.GetValueOrDefault(variable.Name, Usual);

    public bool IsLog(IntervalCurves variable) => Logged.Contains(variable.Name);
}
