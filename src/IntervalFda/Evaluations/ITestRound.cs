using IntervalFda.Curves;

namespace IntervalFda.Evaluations;

/// <summary>One round of an evaluation, of curves or of the rows of series, as the comparison knows it.</summary>
internal interface ITestRound
{
    /// <summary>With only the test curves that are to be forecast.</summary>
    Round Scored { get; }

    /// <summary>What R² is measured against: one curve for all, or one for each.</summary>
    Limits<double[,]> Mean { get; }

    /// <summary>
    /// The methods learn from the training data, and forecast each scored curve from what was known at its origin. The
    /// baselines that the data allow come after them.
    /// </summary>
    IEnumerable<Forecasted> Forecasts();
}

/// <summary>The forecasts of a round's scored curves, on their grid and in the response's own units.</summary>
/// <param name="Name">The method's or the baseline's.</param>
/// <param name="Curves">NaN where it has no forecast. Such a point is then scored for none.</param>
/// <param name="Bands">The edges of each limit's band.</param>
/// <param name="Kind">The kind of the bands.</param>
internal sealed record Forecasted(
    string Name, Limits<double[,]> Curves, Limits<BandEdges>? Bands = null, BandKind? Kind = null)
{
    /// <summary>What an automatic method chose.</summary>
    public Candidate? Chosen { get; init; }

    /// <summary>The predictors that were used at later times than the one that was predicted.</summary>
    public string[] LaterTimes { get; init; } = [];

    /// <summary>A sentence on why it may lack a forecast.</summary>
    public string Needs { get; init; } = "";

    public Forecasted Rows(int[] rows) =>
        this with { Curves = Curves.Rows(rows), Bands = Bands?.Select(band => band.Rows(rows)) };
}
