using IntervalFda.Numerics;

namespace IntervalFda.Estimators;

/// <summary>
/// Where a term is among a fit's coefficients. Its values are Weights(s) × its rows × Values(t)ᵀ.
/// </summary>
/// <param name="Response">The part of the response that it explains.</param>
/// <param name="FirstRow">Null for a term that is 0 by its nature, as a constant predictor's is.</param>
/// <param name="Weights">From the times s that are asked for, if any, to the times given and a row for each.</param>
/// <param name="Values">From the response's times to a row for each.</param>
internal sealed record TermLayout(
    IntervalPart Response, int? FirstRow,
    Func<IReadOnlyList<double>?, (double[] S, Matrix Rows)> Weights, Func<double[], Matrix> Values)
{
    /// <summary>The predictor's index; null for an intercept.</summary>
    public int? Predictor { get; init; }

    public IntervalPart? Input { get; init; }

    /// <summary>What a resample's rows are added to, to give an intercept.</summary>
    public Matrix? ReplicateBase { get; init; }

    /// <summary>The hypothesis that it is 0, if that is tested.</summary>
    public Hypothesis? Test { get; init; }

    /// <summary>The weights of a term of one row.</summary>
    public static (double[] S, Matrix Rows) OneRow(double weight) => ([0], Matrices.Identity(1) * weight);
}
