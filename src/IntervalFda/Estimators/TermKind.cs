namespace IntervalFda;

/// <summary>A kind of term. The paper's methods have intercepts, scalars and surfaces.</summary>
public enum TermKind
{
    /// <summary>A curve that every observation has.</summary>
    Intercept,

    /// <summary>The effect of a scalar predictor, or of a level of a factor.</summary>
    Scalars,

    /// <summary>The annual cycle, alone and for each scalar and level.</summary>
    Season,

    /// <summary>β(t)x(t): the effect of a predictor at the response's own time.</summary>
    SameTime,

    /// <summary>How scalars and levels change the effects of the same time, and of the last value.</summary>
    Interactions,

    /// <summary>The effect of a predictor at the two points on either side, beyond that of the same time.</summary>
    Neighbours,

    /// <summary>∫x(s)β(s, t)ds: the effect of a predictor's whole curve.</summary>
    Surfaces,

    /// <summary>Smooth nonlinear effects of all predictors together, which have no coefficients to read.</summary>
    Kernels,

    /// <summary>The response's own past.</summary>
    Past,

    /// <summary>The day of the week, alone and for each series and level.</summary>
    Weekdays,
}

/// <summary>How much one term of an additive model does for the centre or the half-range.</summary>
public sealed class TermSummary
{
    internal TermSummary(IntervalPart response, TermKind kind, string name, double degreesOfFreedom, double share) =>
        (Response, Kind, Name, DegreesOfFreedom, Share) = (response, kind, name, degreesOfFreedom, share);

    /// <summary>The part of the response that it explains.</summary>
    public IntervalPart Response { get; }

    /// <summary>Its kind.</summary>
    public TermKind Kind { get; }

    /// <summary>What it is, in words.</summary>
    public string Name { get; }

    /// <summary>How many free coefficients it is worth under its penalty.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>
    /// Its covariance with the sum of its regression's terms, over that sum's variance between curves. The shares of a
    /// regression sum to 1, and a term that offsets others has a negative one.
    /// </summary>
    public double Share { get; }

    /// <summary>Whether it uses a predictor at later times than the one that it predicts.</summary>
    public bool UsesLaterTimes { get; internal init; }
}
