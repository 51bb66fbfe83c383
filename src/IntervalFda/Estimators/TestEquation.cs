using IntervalFda.Numerics;

namespace IntervalFda.Estimators;

/// <summary>
/// No effect of a predictor, on a part of the response, through a part of its own. Null stands for all.
/// </summary>
internal sealed record Hypothesis(int? Predictor = null, IntervalPart? Response = null, IntervalPart? Input = null)
{
    public bool Concerns(TestEquation equation) => equation.Response == (Response ?? equation.Response);

    public bool Concerns(TestBlock block) =>
        block.Predictor is { } m && m == (Predictor ?? m) && block.Input == (Input ?? block.Input);
}

/// <summary>A regression with one row a curve.</summary>
/// <param name="Response">The part of the response that it explains.</param>
/// <param name="Curves">Centred, in coordinates whose squared norm is a curve's mean square.</param>
/// <param name="Blocks">Its regressors.</param>
/// <param name="Magnitude">The squared norm of the uncentred curves, to which their rounding is in proportion.</param>
internal sealed record TestEquation(IntervalPart Response, Matrix Curves, TestBlock[] Blocks, double Magnitude)
{
    /// <summary>The intercept's column, with a norm of 1. It is level unless the rows are weighted.</summary>
    public Matrix Constant { get; init; } =
        Matrices.Create(Curves.RowCount, 1, (_, _) => 1 / Math.Sqrt(Curves.RowCount));

    /// <summary>The share of the largest eigenvalue below which its regressors have no direction.</summary>
    public double RankTolerance { get; init; } = GeneralisedInverse.RelativeTolerance;
}

/// <summary>The columns that a part of a predictor gives. Those of no predictor are in every model.</summary>
internal sealed record TestBlock(int? Predictor, IntervalPart Input, Matrix Columns);
