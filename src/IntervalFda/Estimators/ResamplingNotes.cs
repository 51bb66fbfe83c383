using IntervalFda.Files;

namespace IntervalFda.Estimators;

/// <summary>What a summary says of how its resamples were made. No prediction depends on it.</summary>
/// <param name="Precision">See <see cref="MonteCarloSummary.Precision"/>.</param>
/// <param name="PrecisionDifference">See <see cref="MonteCarloSummary.PrecisionDifference"/>.</param>
internal sealed record ResamplingNotes(Precision Precision = Precision.Double, double? PrecisionDifference = null)
{
    /// <summary>B, where it may differ from the count of the plain resamples that give the spread.</summary>
    public int? Resamples { get; init; }

    /// <summary>See <see cref="MonteCarloSummary.PlainEquivalent"/>.</summary>
    public double? PlainEquivalent { get; init; }

    public static ResamplingNotes Read(FieldReader file)
    {
        double? Optional() => file.Number() is var value && !double.IsNaN(value) ? value : null;
        return new(file.Flag() ? Precision.Single : Precision.Double, Optional())
        {
            Resamples = file.Int(0, int.MaxValue) is > 0 and var count ? count : null,
            PlainEquivalent = Optional(),
        };
    }

    public void Write(FieldWriter file)
    {
        file.Flag(Precision == Precision.Single);
        file.Number(PrecisionDifference ?? double.NaN);
        file.Int(Resamples ?? 0);
        file.Number(PlainEquivalent ?? double.NaN);
    }
}
