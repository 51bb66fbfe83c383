namespace IntervalFda.Estimators.Additive;

/// <summary>
/// A factor or a scalar: something of a whole curve, which has an effect and may change other effects.
/// </summary>
internal sealed record Modifier(string Name, Factor? Factor, Channel? Scalar)
{
    /// <summary>Null for the series.</summary>
    public int? Predictor => Factor?.Predictor ?? Scalar?.Predictor;

    public static Modifier[] AllOf(FeatureMap map) =>
    [
        .. map.Factors.Select(factor => new Modifier(factor.Name, factor, null)),
        .. map.Scalars.Select(scalar => new Modifier(map.NameOf(scalar), null, scalar)),
    ];

    /// <summary>A product with a level that wanders would grow without limit.</summary>
    public static Modifier[] OfOtherEffects(FeatureMap map) =>
        Array.FindAll(AllOf(map), modifier => modifier.Scalar?.Wanders != true);

    /// <summary>The term once for each level, or times the scalar.</summary>
    public AdditiveTerm Modify(AdditiveTerm term) => term with
    {
        Name = $"{term.Name} by {Name}",
        By = Factor,
        Modifier = Predictor,
        Spares = term.Spares ?? Scalar?.Spares,
        Compute = Scalar is null ? term.Compute : inputs => term.Compute(inputs).Times(inputs.Standard(Scalar)),
        Readings = Array.ConvertAll(term.Readings, reading =>
            reading.Scaled(1 / (Scalar?.Deviation ?? 1)) with { Name = $"{reading.Name} by {Name}" }),
    };
}
