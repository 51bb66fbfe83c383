using IntervalFda.Curves;

namespace IntervalFda.Assembling;

/// <summary>Why data are read.</summary>
internal enum ReadPurpose
{
    Training,

    /// <summary>To score a fit, so that the response is needed and the training data's conventions hold.</summary>
    Testing,

    /// <summary>To predict, so that the response may be absent.</summary>
    Predicting,
}

/// <summary>Which variables to assemble, and why.</summary>
/// <param name="Response">The response's name, if one is asked for.</param>
/// <param name="Predictors">Each predictor's name, and by how many periods it comes before the response.</param>
/// <param name="Purpose">Why the data are read.</param>
/// <param name="Log">Takes the warnings.</param>
internal sealed record AssemblyPlan(
    string? Response, (string Name, int Lag)[] Predictors, ReadPurpose Purpose, ReadLog Log)
{
    /// <summary>How the training data were assembled, unless these are the training data.</summary>
    public CurveRecipe? Training { get; init; }

    /// <summary>The names of the training curves, when these are test data with lags.</summary>
    public HashSet<string>? TrainingNames { get; init; }

    /// <summary>The fewest points of a curve, if the user says.</summary>
    public int? MinPoints { get; init; }

    /// <summary>For a forecast, how many whole periods each series gets after its last observation.</summary>
    public int? Horizon { get; init; }

    /// <summary>See <see cref="CurveRecipe.TableSchema"/>.</summary>
    public byte[]? TableSchema { get; init; }

    public bool HasLags => Array.Exists(Predictors, predictor => predictor.Lag > 0);
}
