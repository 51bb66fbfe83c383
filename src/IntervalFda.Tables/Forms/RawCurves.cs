using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>Everything that was read, whatever its form, before it is cleaned and put on grids.</summary>
/// <param name="Name">What messages call the data.</param>
/// <param name="Keys">The curves.</param>
/// <param name="Response">The response, if it was asked for and found.</param>
/// <param name="Predictors">The predictors. Variables from the same columns are the same object.</param>
internal sealed record RawCurves(string Name, CurveKeys Keys, Readings? Response, Readings[] Predictors)
{
    /// <summary>The levels that say which curves belong together.</summary>
    public Readings? Group { get; init; }

    public TableFindings Found { get; init; } = new();
}
