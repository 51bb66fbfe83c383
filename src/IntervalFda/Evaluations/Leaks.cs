using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The ways in which test curves can be less new than they seem, and flatter every method.</summary>
internal static class Leaks
{
    /// <summary>
    /// The test curves that count. A forecast is tested only after the training curves of its series, and a series
    /// that is new to it only from the time when training began.
    /// </summary>
    public static int[] Testable(IntervalData data, IntervalCurves test)
    {
        int[] all = Arrays.Indices(test.Count);
        var training = data.Response;
        if (!IsForecastOnOneClock(data, test))
        {
            return all;
        }
        var (trained, tested) = (training.Moments(), test.Moments());
        var ends = Arrays.Indices(training.Count).GroupBy(i => training.Series?[i] ?? "")
            .ToDictionary(series => series.Key, series => series.Max(i => trained[i]));
        int beforeAll = trained.Min() - 1;
        int[] later = Array.FindAll(all, i => tested[i] > ends.GetValueOrDefault(test.Series?[i] ?? "", beforeAll));
        return later.Length > 0 || all.Length == 0 ? later : throw new IntervalFdaException(
            $"The test data ({Opt.Test}) end with {test.List([all.MaxBy(i => tested[i])])}, and the training data " +
            $"with {training.List([Arrays.Indices(training.Count).MaxBy(i => trained[i])])}, so the forecast would " +
            "be fitted to its own future. Test on periods after the training data, or exchange the two.");
    }

    /// <summary>What the rounds did not score as the data would lead one to expect.</summary>
    public static IEnumerable<string> Unscored(Rounds rounds, long scoredPoints)
    {
        if (rounds.TooEarly > 0)
        {
            yield return $"Left out {Phrases.Count(rounds.TooEarly, "test curve")} from before the end of the " +
                "training data, since a forecast is tested only on later periods.";
        }
        if (rounds.PointsInSteps is { } points && points != scoredPoints)
        {
            yield return "Each step settles its grid, its calendar and what it leaves out without later rows. So the " +
                $"steps test {Phrases.Count(scoredPoints, "point")}, where the table read whole has " +
                $"{Phrases.Count(points, "point")} in their periods.";
        }
    }

    public static IEnumerable<string> Of(IntervalData data, Validation validation, IntervalData firstTest)
    {
        var response = data.Response;
        bool followEachOther = response.Periods is not null ||
            (response.Groups is null && response.Days()?.Distinct().Count() > 1);
        if (followEachOther && validation.IsRandom)
        {
            yield return "These curves follow each other in time, so random splits train on the future, and flatter " +
                $"every method. Go forward in time instead ({Opt.Forward}).";
        }
        if (validation.HasOwnData && IsForecastOnOneClock(data, firstTest.Response) &&
            firstTest.Response.Moments().Min() <= response.Moments().Max())
        {
            yield return "Some test curves are of periods in which other series were fitted, so these errors allow " +
                "for a new series, but not for a new time.";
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
                $"({Opt.Group}, with {Opt.Splits} or {Opt.Folds}).";
        }
        else if (response.Groups is not null && validation.Name == "forward")
        {
            yield return "Forward steps go by date, and so may test the groups that they were fitted to. For errors " +
                $"on new groups, use {Opt.Splits} or {Opt.Folds}.";
        }
    }

    private static bool IsForecastOnOneClock(IntervalData data, IntervalCurves test) =>
        OwnPast.HasLags([data.Response, .. data.Predictors]) && data.Response.IsDated() && test.IsDated() &&
        data.Response.Dates is null == test.Dates is null;
}
