namespace IntervalFda.Tables.Layout;

/// <summary>A variable as it was in the training data.</summary>
/// <param name="Asked">Its columns, unless the name alone found a pair, its form and its lag.</param>
internal sealed record TrainedVariable(TableVariable Asked)
{
    public string Name => Asked.Name;

    public bool IsScalar { get; init; }

    public double[] Grid { get; init; } = [];

    /// <summary>The names of a matrix's columns at times 1, 2, …, if they had names and no times.</summary>
    public string[] Labels { get; init; } = [];

    public (double Least, double Most)? Range { get; init; }
}

/// <summary>What a table turned out to be like, beyond what its options said.</summary>
internal sealed record TableFindings
{
    public bool IsFromMatrices { get; init; }

    public TimeKind? TimeKind { get; init; }

    /// <summary>For dates. Models of formats 1 and 2 have none.</summary>
    public SeriesCalendar? Calendar { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>With lags over ids that are numbers, the step from one id to the next.</summary>
    public int? IdStep { get; init; }
}
