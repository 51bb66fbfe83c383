using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The ways in which test curves can be less new than they seem, and flatter every method.</summary>
internal static class Leaks
{
    public static IEnumerable<string> Of(IntervalData data, Validation validation, IntervalData firstTest)
    {
        var response = data.Response;
        if (response.Periods is not null && validation.IsRandom)
        {
            yield return "These curves follow each other in time, so random splits train on the future, and flatter " +
                "every method. Go forward in time instead (--forward).";
        }
        if (validation.IsRandom && response.Groups is not null)
        {
            yield break;
        }
        bool repeatsSeries = firstTest.Response.Series?.Intersect(response.Series ?? []).Any() == true;
        if (repeatsSeries && data.PredictorsOfSeries() is [_, ..] constant)
        {
            string names = Phrases.List(Array.ConvertAll(constant, m => data.Predictors[m].Name));
            yield return $"Each series has one value of {names}, which lets a method recognise the series that it " +
                "was fitted to. These errors say nothing of new series: for those, keep each series together " +
                "(--group, with --splits or --folds).";
        }
        else if (response.Groups is not null && validation.Name == "forward")
        {
            yield return "Forward steps go by date, and so may test the groups that they were fitted to. For errors " +
                "on new groups, use --splits or --folds.";
        }
    }
}
