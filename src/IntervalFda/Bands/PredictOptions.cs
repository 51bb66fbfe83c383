namespace IntervalFda;

/// <summary>How a band is made.</summary>
public enum BandKind
{
    /// <summary>The paper's: quantiles of MCM's kept fits plus training residuals.</summary>
    Mcm,

    /// <summary>Calibrated on held-out residuals, for any method. It assumes exchangeable curves.</summary>
    Conformal,

    /// <summary>
    /// With lags, scaled by each series' recent errors and range, and corrected by its own misses. Without, scaled for
    /// each series or group.
    /// </summary>
    Adaptive,
}

/// <summary>How to predict.</summary>
public sealed record PredictOptions
{
    /// <summary>The kind of band: by default adaptive for a model with lags, and otherwise conformal.</summary>
    public BandKind? Bands { get; init; }

    /// <summary>Makes conformal bands hold both limits of a whole curve at once, rather than each point.</summary>
    public bool Simultaneous { get; init; }

    /// <summary>Ascending times inside the response's domain; the response's grid by default.</summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>
    /// The response of the same curves, with NaN where it is not known. Adaptive bands follow it from period to period.
    /// </summary>
    public IntervalCurves? Observed { get; init; }

    /// <summary>
    /// The least and the most that the response can be. Predictions and bands are kept within them. By default 0 is a
    /// bound if the training response reached it and never passed it. Give both infinities for no bound.
    /// </summary>
    public (double Low, double High)? Bounds { get; init; }

    /// <summary>Accepts values so far from the training data's size that they seem to be in another unit.</summary>
    public bool AnyScale { get; init; }

    /// <summary>Where MCM bands are computed; the CPU by default. The caller disposes it.</summary>
    public Backend? Backend { get; init; }

    /// <summary>Lets adaptive bands go on after missing periods, which an evaluation has no way to add.</summary>
    internal bool AllowsHoles { get; init; }
}
