using IntervalFda.Curves;

namespace IntervalFda.Assembling;

/// <summary>What every variable knows about its rows.</summary>
internal sealed class RowLabels
{
    private readonly CurveNames ids;
    private readonly CurveRecipe recipe;
    private readonly int[]? periods, periodsBefore;
    private readonly DateOnly[]? dates;
    private readonly string[]? series, groups;

    /// <param name="raw">All curves.</param>
    /// <param name="curves">Those that are the rows.</param>
    /// <param name="plan">What is wanted.</param>
    /// <param name="succession">Says which curve follows which.</param>
    /// <param name="recipe">How the curves were made.</param>
    public RowLabels(RaggedCurves raw, int[] curves, AssemblyPlan plan, Succession succession, CurveRecipe recipe)
    {
        var keys = raw.Keys;
        (ids, this.recipe) = (new(keys, curves), recipe);
        // Periods switch validation to going forward in time, which is the default only with lags.
        if (plan.HasLags)
        {
            periods = Array.ConvertAll(curves, keys.PeriodOf);
            periodsBefore = Array.ConvertAll(curves, succession.PeriodBefore);
        }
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
            groups = CurveGroups.Of(group, keys, curves, areRequired: plan.Purpose == ReadPurpose.Training);
        }
    }

    /// <summary>The variable with its rows labelled.</summary>
    public IntervalCurves Label(IntervalCurves variable, Lag? lag) =>
        new(variable.Name, variable.Times, variable.Values, variable.IsScalar)
        {
            Ids = ids,
            Periods = periods,
            PeriodsBefore = periodsBefore,
            Recipe = recipe,
            Dates = dates,
            Series = series,
            Groups = groups,
            Lag = lag,
            Levels = variable.Levels,
        };
}
