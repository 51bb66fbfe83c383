namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Features that share a penalty. Each is multiplied by its own smooth function of the response's time.
/// </summary>
/// <param name="Kind">What it is.</param>
/// <param name="Name">What it is, in words.</param>
/// <param name="Cosines">How many make that function.</param>
/// <param name="Frequencies">Of each feature. The penalty grows with them, as with those of the cosines.</param>
/// <param name="Compute">Gives the features.</param>
internal sealed record AdditiveTerm(
    TermKind Kind, string Name, int Cosines, double[] Frequencies, Func<Inputs, FeatureValues> Compute)
{
    /// <summary>The factor, if each of its levels has coefficients of its own.</summary>
    public Factor? By { get; init; }

    /// <summary>The factor or the scalar that it is multiplied by, if that is a predictor.</summary>
    public int? Modifier { get; init; }

    /// <summary>How its features read in the user's units, one after another.</summary>
    public Reading[] Readings { get; init; } = [];

    public bool UsesLaterTimes { get; init; }

    /// <summary>The part of the response on which it may not act.</summary>
    public IntervalPart? Spares { get; init; }

    public int Features => Frequencies.Length;

    /// <summary>Its rows of coefficients: those of each level in turn.</summary>
    public int Rows => Features * (By?.Levels.Count ?? 1);

    /// <summary>The frequencies of features that are all alike.</summary>
    public static double[] Alike(int count) => [.. Enumerable.Repeat(1.0, count)];
}

/// <summary>A predictor of categories, or with no predictor the series.</summary>
internal sealed record Factor(string Name, int? Predictor, IReadOnlyList<string> Levels);

/// <summary>Some of a term's features, as one coefficient curve or surface.</summary>
internal sealed record Reading(string Name, TermWeights Weights, int? Predictor = null, IntervalPart? Input = null)
{
    /// <summary>The day of the week, if it is of one.</summary>
    public string? Level { get; init; }

    public Reading Scaled(double factor) => this with { Weights = Weights with { At = s => Weights.At(s) * factor } };
}
