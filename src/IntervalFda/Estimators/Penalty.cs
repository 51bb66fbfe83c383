namespace IntervalFda;

/// <summary>What a penalty measures.</summary>
public enum PenaltyKind
{
    /// <summary>The size of β. As λ grows, predictions tend to the mean curves.</summary>
    Size,

    /// <summary>The curvature of β(s, t) along s. As λ grows, β tends to a straight line in s.</summary>
    Roughness,
}

/// <summary>A penalty on β. Its weight λ does not depend on any variable's unit.</summary>
/// <param name="Lambda">The weight, from 0 to 1e100, or null to choose it by cross-validation.</param>
/// <param name="Kind">What is penalised.</param>
public sealed record Penalty(double? Lambda, PenaltyKind Kind = PenaltyKind.Size)
{
    /// <summary>A penalty on size, with λ chosen by cross-validation.</summary>
    public static Penalty Auto { get; } = new(Lambda: null);
}
