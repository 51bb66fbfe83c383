namespace IntervalFda;

/// <summary>How <see cref="Method.Auto"/> chose.</summary>
public sealed class Selection
{
    internal Selection(string validation, Candidate[] candidates) =>
        (Validation, Candidates) = (validation, candidates);

    /// <summary>"folds", "forward" for curves that follow each other, or in older models "leave-one-out".</summary>
    public string Validation { get; }

    /// <summary>Those that were compared, the chosen one first and the worst last.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }
}

/// <summary>A method and penalty that <see cref="Method.Auto"/> tried.</summary>
public sealed class Candidate
{
    internal Candidate(Method method, PenaltyKind? penalty, double mse) =>
        (Method, Penalty, Mse) = (method, penalty, mse);

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>What it penalised, if anything.</summary>
    public PenaltyKind? Penalty { get; }

    /// <summary>The cross-validated mean squared error of both limits, on the model's scale.</summary>
    public double Mse { get; }
}
