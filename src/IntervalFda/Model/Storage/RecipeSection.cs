using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>A recipe in a model file. Its names and grids are the model's own, and are not written again.</summary>
internal static class RecipeSection
{
    public static void Write(CurveRecipe recipe, FieldWriter file)
    {
        file.Option(recipe.Periods?.Period);
        file.Option(recipe.Periods?.WeekStart);
        file.Optional(recipe.Periods?.Dates, (calendar, to) => calendar.Write(to));
        file.Text(recipe.Weekdays ?? "");
        foreach (var variable in recipe.Predictors.Prepend(recipe.Response!))
        {
            file.Text(variable.Lag?.Of ?? "");
            file.Int(variable.Lag?.Periods ?? 0);
            file.Flag(variable.IsPerSeries);
            file.Flag(variable.IsInterpolated);
            file.Flag(variable.HasSharedGrid);
            file.Int(variable.MinPoints ?? 0);
        }
        file.Block(recipe.TableSchema ?? []);
    }

    public static CurveRecipe Read(FieldReader file, ModelFrame frame)
    {
        VariableRecipe Variable(ModelVariable x) => new(x.Name, x.IsScalar, x.Smoother.Grid)
        {
            Lag = (file.Text(), file.Int(0, int.MaxValue)) is (var of, > 0 and var lag) ? new(of, lag) : null,
            IsPerSeries = file.Flag(),
            IsInterpolated = file.Flag(),
            HasSharedGrid = file.Flag(),
            MinPoints = file.Int(0, int.MaxValue) is > 0 and var points ? points : null,
        };
        var periods = PeriodCalendar.Of(file.Option<Period>(), file.Option<WeekStart>());
        var dates = file.Flag() ? SeriesCalendar.Read(file) : null;
        string weekdays = file.Text();
        return new(Variable(frame.Response), Array.ConvertAll(frame.Predictors, Variable))
        {
            Periods = periods is null ? null : periods with { Dates = dates },
            Weekdays = weekdays is "" ? null : weekdays,
            TableSchema = file.Block() is [_, ..] schema ? schema : null,
        };
    }
}
