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

    /// <summary>B, if the estimate is the fast one. The file's own count is then of the plain resamples.</summary>
    public int? FastResamples { get; init; }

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
            FastResamples = Number(ResamplesKey) is >= 1 and <= int.MaxValue and double count ? (int)count : null,
            PlainEquivalent = Number(EquivalentKey),
        };
    }

    /// <summary>The defaults add nothing.</summary>
    public void AddTo(Dictionary<string, string> metadata)
    {
        if (PrecisionDifference is { } difference)
        {
            metadata[PrecisionKey] = Precision.Name();
            metadata[DifferenceKey] = difference.ToString(CultureInfo.InvariantCulture);
        }
        if ((FastResamples, PlainEquivalent) is ({ } resamples, { } equivalent))
        {
            metadata[ResamplesKey] = resamples.ToString(CultureInfo.InvariantCulture);
            metadata[EquivalentKey] = equivalent.ToString(CultureInfo.InvariantCulture);
        }
    }
}
