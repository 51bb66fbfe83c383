namespace IntervalFda.Tables.Layout;

/// <summary>One reading of a table. The stages get all of it, and hand their parts only what those need.</summary>
/// <param name="Layout">The options.</param>
/// <param name="Purpose">Why the table is read.</param>
/// <param name="Training">What the training data were like, unless these are the training data.</param>
/// <param name="Log">Takes the warnings.</param>
internal sealed record ReadJob(TableLayout Layout, ReadPurpose Purpose, TrainingSchema? Training, ReadLog Log)
{
    /// <summary>For a forecast, how many whole periods each series gets after its last observation.</summary>
    public int? Horizon { get; init; }

    /// <summary>Whether the rows are wanted as dated series, and not as curves.</summary>
    public bool IsSeries { get; init; }

    /// <summary>The variables by which the table's header is known.</summary>
    public IReadOnlyList<TableVariable> Needed =>
        Layout.Response is null || (Purpose == ReadPurpose.Predicting && !IsSeries)
            ? Layout.Predictors
            : [Layout.Response, .. Layout.Predictors];
}
