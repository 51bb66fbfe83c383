namespace IntervalFda;

/// <summary>What lies ahead of each series.</summary>
public sealed class SeriesForecast
{
    internal SeriesForecast(IReadOnlyList<ForecastRow> rows, IReadOnlyList<string> warnings) =>
        (Rows, TaggedWarnings) = (rows, warnings);

    /// <summary>Series by series, and in the order of time.</summary>
    public IReadOnlyList<ForecastRow> Rows { get; }

    /// <summary>What the user should know, such as gaps that were filled.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings { get; }
}

/// <summary>The forecast of one series for one time.</summary>
/// <param name="Key">The series; empty if there is only one.</param>
/// <param name="Time">The time. Where a period has one value, it is the period's start.</param>
/// <param name="Origin">The time of the last value that was known.</param>
/// <param name="Step">0 in a period that had begun, and 1, 2, … in the periods after it.</param>
/// <param name="Lower">The predicted lower limit.</param>
/// <param name="Upper">The predicted upper limit.</param>
/// <param name="Bands">One for each level, in the order given.</param>
public sealed record ForecastRow(
    string Key, DateTime Time, DateTime Origin, int Step, double Lower, double Upper, IReadOnlyList<RowBand> Bands);

/// <summary>The band around each limit of a <see cref="ForecastRow"/>.</summary>
/// <param name="Level">The share to cover, such as 0.95.</param>
/// <param name="Lower">The edges of the band around the lower limit.</param>
/// <param name="Upper">Those around the upper limit.</param>
public readonly record struct RowBand(double Level, (double Low, double High) Lower, (double Low, double High) Upper);
