namespace IntervalFda.Tables.Layout;

/// <summary>A variable as it was in the training data.</summary>
internal sealed record TrainedVariable(string Name, bool IsScalar, double[] Grid)
{
    /// <summary>Its columns, unless the name alone found a pair, its form and its lag.</summary>
    public TableVariable Asked { get; init; } = new(Name);

    /// <summary>The variable whose past a lagged predictor is, if that has another name.</summary>
    public string? LagOf { get; init; }

    /// <summary>Whether it is a factor with one level for each whole series, which holds in forecasts too.</summary>
    public bool IsPerSeries { get; init; }

    /// <summary>The names of a matrix's columns at times 1, 2, …, if they had names and no times.</summary>
    public string[] Labels { get; init; } = [];

    public bool IsInterpolated { get; init; }

    /// <summary>Whether the times that only a few odd curves had were kept out of the grid.</summary>
    public bool HasSharedGrid { get; init; }

    /// <summary>The fewest points of a new curve, if the training data set that.</summary>
    public int? MinPoints { get; init; }

    public (double Least, double Most)? Range { get; init; }
}

/// <summary>What a table turned out to be like, beyond what its options said.</summary>
internal sealed record TableFindings
{
    public bool IsFromMatrices { get; init; }

    public TimeKind? TimeKind { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>With lags over ids that are numbers, the step from one id to the next.</summary>
    public int? IdStep { get; init; }

    /// <summary>For daily curves, the usual days of the week, with 1 for Monday.</summary>
    public string? Weekdays { get; init; }
}
