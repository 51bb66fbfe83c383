using IntervalFda.Numerics;

namespace IntervalFda.Estimators;

/// <summary>Where a term is among a fit's coefficients. Its values are Weights(s) × its rows × Values(t)ᵀ.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Response">The part of the response that it explains.</param>
/// <param name="FirstRow">Null for a term that is 0 by its nature, as a constant predictor's is.</param>
/// <param name="Weights">Gives a row for each s.</param>
/// <param name="Values">From the response's times to a row for each.</param>
internal sealed record TermLayout(
    TermKind Kind, IntervalPart Response, int? FirstRow, TermWeights Weights, Func<double[], Matrix> Values)
{
    /// <summary>The predictor's index, if it has one.</summary>
    public int? Predictor { get; init; }

    public IntervalPart? Input { get; init; }

    /// <summary>What it is in words, where its predictor and parts do not say.</summary>
    public string? Name { get; init; }

    public string? Level { get; init; }

    public bool VariesInTime { get; init; } = true;

    /// <summary>What a resample's rows are added to, to give an intercept.</summary>
    public Matrix? ReplicateBase { get; init; }

    /// <summary>The hypothesis that it is 0, if that is tested.</summary>
    public Hypothesis? Test { get; init; }
}

/// <summary>What a term's s stands for.</summary>
internal enum TermAxis
{
    None,
    PredictorTime,
    DayOfYear,

    /// <summary>A few fixed counts of points, such as shifts.</summary>
    Points,
}

/// <summary>Turns a term's rows of coefficients into its values in the user's units.</summary>
/// <param name="Axis">What s stands for.</param>
/// <param name="Usual">The values of s, unless others are asked for.</param>
/// <param name="At">From values of s to a row of weights for each.</param>
internal sealed record TermWeights(TermAxis Axis, IReadOnlyList<double> Usual, Func<double[], Matrix> At)
{
    /// <summary>How many rows of coefficients it weighs.</summary>
    public int Rows => At([Usual[0]]).ColumnCount;

    public static TermWeights OneRow(double weight) => new(TermAxis.None, [0], _ => Matrices.Identity(1) * weight);

    public double[] Choose(IReadOnlyList<double>? asked) =>
        [.. Axis is TermAxis.PredictorTime or TermAxis.DayOfYear ? asked ?? Usual : Usual];
}
