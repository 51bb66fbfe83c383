using IntervalFda.Estimators.Linear;

namespace IntervalFda;

/// <summary>How <see cref="Method.Auto"/> chose.</summary>
public sealed class Selection
{
    internal Selection(string validation, Candidate[] candidates) =>
        (Validation, Candidates) = (validation, candidates);

    /// <summary>"leave-one-out", or "forward" for curves that follow each other.</summary>
    public string Validation { get; }

    /// <summary>All that were tried, the chosen one first and the worst last.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }
}

/// <summary>A method and penalty that <see cref="Method.Auto"/> tried.</summary>
public sealed class Candidate
{
    internal Candidate(Recipe recipe, double mse) => (Recipe, Mse) = (recipe, mse);

    /// <summary>The method.</summary>
    public Method Method => Recipe.Method;

    /// <summary>What it penalised, if anything.</summary>
    public PenaltyKind? Penalty => Recipe.Penalty;

    /// <summary>The cross-validated mean squared error of both limits, on the model's scale.</summary>
    public double Mse { get; }

    internal Recipe Recipe { get; }
}
