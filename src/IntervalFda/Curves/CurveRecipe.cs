namespace IntervalFda.Curves;

/// <summary>
/// How readings were cut into periods, lagged and put on grids. The curves carry it, and their model stores it, so that
/// new readings are treated alike.
/// </summary>
internal sealed record CurveRecipe(VariableRecipe? Response, VariableRecipe[] Predictors)
{
    /// <summary>Null unless dated series were cut.</summary>
    public PeriodCalendar? Periods { get; init; }

    /// <summary>For daily curves, the usual days of the week, with 1 for Monday.</summary>
    public string? Weekdays { get; init; }

    /// <summary>Which columns of a table held what. IntervalFda.Tables writes and reads these bytes.</summary>
    public byte[]? TableSchema { get; init; }

    /// <summary>That of just these variables. Any that was made from arrays has only its grid and its lag.</summary>
    public static CurveRecipe Of(IntervalData data)
    {
        static VariableRecipe Of(IntervalCurves x, VariableRecipe? assembled) =>
            (assembled ?? new(x.Name, x.IsScalar, x.Times)) with { Lag = x.Lag };
        var response = Of(data.Response, data.Response.Recipe?.Response);
        VariableRecipe[] predictors =
            [.. data.Predictors.Select(x => Of(x, x.Recipe?.Predictors.FirstOrDefault(own => own.Name == x.Name)))];
        var shared = data.Predictors.Prepend(data.Response).Select(x => x.Recipe).FirstOrDefault(x => x is not null);
        return (shared ?? new(null, [])) with { Response = response, Predictors = predictors };
    }
}

/// <summary>One variable's part of a <see cref="CurveRecipe"/>.</summary>
internal sealed record VariableRecipe(string Name, bool IsScalar, double[] Grid)
{
    /// <summary>A scalar has no times, though a model lays a factor's levels out as if they were.</summary>
    public double[] Grid { get; init; } = IsScalar ? [0] : Grid;

    public Lag? Lag { get; init; }

    /// <summary>Whether it is a factor with one level for each whole series, which holds in forecasts too.</summary>
    public bool IsPerSeries { get; init; }

    public bool IsInterpolated { get; init; }

    /// <summary>Whether the times that only a few odd curves had were kept out of the grid.</summary>
    public bool HasSharedGrid { get; init; }

    /// <summary>The fewest points of a new curve, if the training data set that.</summary>
    public int? MinPoints { get; init; }
}
