namespace IntervalFda.Results;

internal static class FittedTable
{
    /// <summary>A row for each training curve and time, with the fitted limits and the observed ones.</summary>
    public static ResultTable Of(IntervalModel model)
    {
        var (fitted, observed, name) = (model.Fitted, model.Observed, model.Response.Name);
        var points =
            from curve in Enumerable.Range(0, fitted.Count)
            from point in Enumerable.Range(0, fitted.Times.Length)
            select (Curve: curve, Point: point);
        return ResultTable.Of(
            points,
            new("id", at => fitted.Ids?[at.Curve] ?? (object)(at.Curve + 1)),
            new("time", at => fitted.IsScalar ? null : fitted.Times[at.Point]),
            new($"{name}_min", at => fitted.Lower[at.Curve, at.Point]),
            new($"{name}_max", at => fitted.Upper[at.Curve, at.Point]),
            new($"{name}_min_observed", at => observed.Lower[at.Curve, at.Point]),
            new($"{name}_max_observed", at => observed.Upper[at.Curve, at.Point]));
    }
}
