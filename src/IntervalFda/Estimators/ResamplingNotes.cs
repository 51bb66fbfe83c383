using System.Globalization;

namespace IntervalFda.Estimators;

/// <summary>
/// What a summary says of how its resamples were made. No prediction depends on it, so a model file carries it among
/// the metadata, where any release can pass over it.
/// </summary>
/// <param name="Precision">See <see cref="MonteCarloSummary.Precision"/>.</param>
/// <param name="PrecisionDifference">See <see cref="MonteCarloSummary.PrecisionDifference"/>.</param>
internal sealed record ResamplingNotes(Precision Precision = Precision.Double, double? PrecisionDifference = null)
{
    private const string PrecisionKey = "ifda.mcm.precision", DifferenceKey = "ifda.mcm.precision_difference";
    private const string ResamplesKey = "ifda.mcm.fast_resamples", EquivalentKey = "ifda.mcm.plain_equivalent";

    /// <summary>B, where it may differ from the count of the plain resamples that give the spread.</summary>
    public int? Resamples { get; init; }

    /// <summary>See <see cref="MonteCarloSummary.PlainEquivalent"/>.</summary>
    public double? PlainEquivalent { get; init; }

    /// <summary>Removes its entries from the metadata.</summary>
    public static ResamplingNotes TakeFrom(Dictionary<string, string> metadata)
    {
        double? Number(string key) =>
            metadata.Remove(key, out string? text) &&
            double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : null;

        metadata.Remove(PrecisionKey, out string? precision);
        return new(precision == Precision.Single.Name() ? Precision.Single : Precision.Double, Number(DifferenceKey))
        {
            Resamples = Number(ResamplesKey) is >= 1 and <= int.MaxValue and double count ? (int)count : null,
            PlainEquivalent = Number(EquivalentKey),
        };
    }

    public void AddTo(Dictionary<string, string> metadata)
    {
        if (PrecisionDifference is { } difference)
        {
            metadata[PrecisionKey] = Precision.Name();
            metadata[DifferenceKey] = difference.ToString(CultureInfo.InvariantCulture);
        }
        if (Resamples is { } resamples)
        {
            metadata[ResamplesKey] = resamples.ToString(CultureInfo.InvariantCulture);
        }
        if (PlainEquivalent is { } equivalent)
        {
            metadata[EquivalentKey] = equivalent.ToString(CultureInfo.InvariantCulture);
        }
    }
}
