using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Assembly;

/// <summary>What every variable of a table knows about its rows.</summary>
internal sealed class RowLabels
{
    private readonly CurveNames ids;
    private readonly int[]? periods;
    private readonly DateOnly[]? dates;
    private readonly string[]? series, groups;

    /// <param name="raw">All curves.</param>
    /// <param name="curves">Those that are the rows.</param>
    /// <param name="job">The reading.</param>
    public RowLabels(RawCurves raw, int[] curves, ReadJob job)
    {
        var keys = raw.Keys;
        ids = new(keys, curves);
        // Periods switch validation to going forward in time, which is the default only with lags.
        periods = job.Layout.HasLags ? Array.ConvertAll(curves, keys.PeriodOf) : null;
        if (keys.Calendar is { } calendar)
        {
            dates = Array.ConvertAll(curves, curve => DateOnly.FromDayNumber(calendar.Start(keys.PeriodOf(curve))));
        }
        if (keys.Series(curves[0]) is not null)
        {
            series = Array.ConvertAll(curves, curve => keys.Series(curve)!);
        }
        if (raw.Group is { } group)
        {
            groups = CurveGroups.Of(group, keys, curves, areRequired: job.Purpose == ReadPurpose.Training);
        }
    }

    /// <summary>The variable with its rows labelled.</summary>
    public IntervalCurves Label(IntervalCurves variable, Lag? lag) =>
        new(variable.Name, variable.Times, variable.Values, variable.IsScalar)
        {
            Ids = ids,
            Periods = periods,
            Dates = dates,
            Series = series,
            Groups = groups,
            Lag = lag,
            Levels = variable.Levels,
        };
}
