namespace IntervalFda;

/// <summary>How <see cref="Method.Auto"/> chose.</summary>
public sealed class Selection
{
    internal Selection(string validation, Candidate[] candidates) =>
        (Validation, Candidates) = (validation, candidates);

    /// <summary>"leave-one-out", "forward" for curves that follow each other, or "folds" for groups.</summary>
    public string Validation { get; }

    /// <summary>All that were tried, the chosen one first and the worst last.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }
}

/// <summary>A method and penalty that <see cref="Method.Auto"/> tried.</summary>
public sealed class Candidate
{
    internal Candidate(Method method, PenaltyKind? penalty, double[] lambdas, double mse) =>
        (Method, Penalty, Lambdas, Mse) = (method, penalty, lambdas, mse);

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>What it penalised, if anything.</summary>
    public PenaltyKind? Penalty { get; }

    /// <summary>The cross-validated mean squared error of both limits, on the model's scale.</summary>
    public double Mse { get; }

    /// <summary>The weight of the penalty in each equation.</summary>
    internal double[] Lambdas { get; }
}
