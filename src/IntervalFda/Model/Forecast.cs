namespace IntervalFda;

/// <summary>What lies ahead of each series, with a band at each level that was asked for.</summary>
public sealed class Forecast
{
    internal Forecast(int[] indices, IntervalCurves curves, ForecastBand[] bands, IReadOnlyList<string> warnings) =>
        (Indices, Curves, Bands, TaggedWarnings) = (indices, curves, bands, warnings);

    /// <summary>For each forecast curve, its row in the predictors: series by series, and step by step.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The predicted limits. In a period that had begun, they are NaN up to the last observation.</summary>
    public IntervalCurves Curves { get; }

    /// <summary>One for each level, in the order given.</summary>
    public IReadOnlyList<ForecastBand> Bands { get; }

    /// <summary>What the user should know, such as gaps that were filled.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings { get; }
}

/// <summary>A forecast's bands at one level.</summary>
public sealed class ForecastBand
{
    internal ForecastBand(double level, BandKind kind, IntervalCurves lower, IntervalCurves upper) =>
        (Level, Kind, Lower, Upper) = (level, kind, lower, upper);

    /// <summary>The share to cover, such as 0.95.</summary>
    public double Level { get; }

    /// <summary>The kind of the first period's band, of which the later ones are widened forms.</summary>
    public BandKind Kind { get; }

    /// <summary>The low and the high edge of the band around the lower limit.</summary>
    public IntervalCurves Lower { get; }

    /// <summary>The low and the high edge of the band around the upper limit.</summary>
    public IntervalCurves Upper { get; }
}
