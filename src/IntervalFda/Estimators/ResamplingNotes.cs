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

    /// <summary>Removes its entries from the metadata.</summary>
    public static ResamplingNotes TakeFrom(Dictionary<string, string> metadata)
    {
        double? Number(string key) =>
            metadata.Remove(key, out string? text) &&
            double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : null;

        metadata.Remove(PrecisionKey, out string? precision);
        return new(precision == Precision.Single.Name() ? Precision.Single : Precision.Double, Number(DifferenceKey));
    }

    /// <summary>The defaults add nothing.</summary>
    public void AddTo(Dictionary<string, string> metadata)
    {
        if (PrecisionDifference is { } difference)
        {
            metadata[PrecisionKey] = Precision.Name();
            metadata[DifferenceKey] = difference.ToString(CultureInfo.InvariantCulture);
        }
    }
}
