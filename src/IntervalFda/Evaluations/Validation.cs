using System.Runtime.CompilerServices;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Evaluations;
using IntervalFda.Model;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda;

/// <summary>How an evaluation divides the curves into those to fit and those to predict.</summary>
public sealed class Validation
{
    /// <summary>Enough to test nearly every curve, and few enough to tune every method in each.</summary>
    internal const int UsualSplits = 20;

    /// <summary>A series model follows new rows between its fits, so it needs few.</summary>
    internal const int UsualSeriesSteps = 4;

    private const int MostSplits = 100_000;

    private readonly Func<IntervalData, ulong, Rounds> plan;

    private Validation(string name, Func<IntervalData, ulong, Rounds> plan) => (Name, this.plan) = (name, plan);

    /// <summary>"random", "folds", "forward" or "test".</summary>
    public string Name { get; }

    /// <summary>Repeated random splits, as in the paper.</summary>
    /// <param name="splits">How many.</param>
    /// <param name="train">The curves to fit in each, or the groups if there are any; by default four fifths.</param>
    public static Validation Random(int splits = 100, int? train = null) => new("random", (data, seed) =>
    {
        var groups = Grouping.ByGroup(data.Response);
        int count = groups.Count, fitted = train ?? Math.Max(2, count * 4 / 5);
        ThrowIf(splits is < 1 or > MostSplits, $"There are {splits} splits. Give 1 to {MostSplits:N0} ({Opt.Splits}).");
        ThrowIf(fitted < 2 || fitted >= count,
            $"A split cannot fit {fitted} of {count} {groups.Noun}s and test the rest.",
            $"Give 2 to {count - 1} ({Opt.Train}).");
        Split Draw(int number) => groups.Expand(Split.Random(count, fitted, seed, number));
        return Rounds.Of(data, splits, Draw, LossUnits.UsualFor(data.Response));
    });

    /// <summary>
    /// Cross-validation: each of this many random folds of curves, or of groups, is predicted from the others.
    /// </summary>
    public static Validation Folds(int folds) => new("folds", (data, seed) =>
    {
        var groups = Grouping.ByGroup(data.Response);
        int count = groups.Count, fewest = count > 3 ? 2 : 3;
        ThrowIf(folds < fewest || folds > count,
            $"{count} {groups.Noun}s cannot make {folds} folds. Give {fewest} to {count} ({Opt.Folds}).");
        Split Fold(int number) => groups.Expand(Split.Fold(count, folds, seed, number));
        return Rounds.Of(data, folds, Fold, LossUnits.UsualFor(data.Response));
    });

    /// <summary>
    /// Cuts the later half of the response's periods into at most this many steps, and predicts each from all earlier
    /// curves. With no <see cref="IntervalCurves.Periods"/>, <see cref="IntervalCurves.Dates"/> or dates in their ids,
    /// the curves follow each other in their order.
    /// </summary>
    public static Validation Forward(int steps = 10) => InSteps(response => ForwardSteps.Even(response, steps, null));

    /// <summary>Like <see cref="Forward"/>, for the dated curves that begin on or after a day.</summary>
    public static Validation ForwardFrom(DateOnly from, int steps = 10) =>
        InSteps(response => ForwardSteps.Even(response, steps, from));

    /// <summary>
    /// Predicts each calendar year of dated curves from all earlier ones. A curve belongs to the year of its date.
    /// </summary>
    /// <param name="from">The first day to predict; by default the first new year in the later half.</param>
    public static Validation Yearly(DateOnly? from = null) =>
        InSteps(response => ForwardSteps.ByCalendar(response, "year", date => new(date.Year, 1, 1), from));

    /// <summary>Like <see cref="Yearly"/>, for each calendar month.</summary>
    public static Validation Monthly(DateOnly? from = null) =>
        InSteps(response => ForwardSteps.ByCalendar(response, "month", date => new(date.Year, date.Month, 1), from));

    /// <summary>
    /// Fits all the curves and predicts these. With lags, only those that follow their series' training curves count.
    /// </summary>
    [OverloadResolutionPriority(1)] // So that Test(new(response, predictors)) means this one.
    public static Validation Test(IntervalData test) => new("test", (data, _) =>
    {
        Checks.SameCount([test.Response, .. test.Predictors]);
        int[] curves = Leaks.Testable(data, test.Response);
        var round = new Round(data, test.Subset(curves), curves);
        return round.Test.Response.Lower.Flat().ContainsAnyExcept(double.NaN)
            ? new(1, _ => round, LossUnits.UsualFor(test.Response)) { TooEarly = test.Response.Count - curves.Length }
            : throw new IntervalFdaException(
                $"The test data have no value of '{test.Response.Name}' to compare with. " +
                $"Give some that do ({Opt.Test}).");
    });

    /// <summary>Fits all the series, and forecasts the rows of these that come after them.</summary>
    public static Validation TestSeries(SeriesData test) => new("test", (_, _) =>
        throw new InvalidOptionException($"Give the test data ({Opt.Test}) as curves, like the training data."))
    {
        LaterSeries = test,
    };

    internal SeriesData? LaterSeries { get; private init; }

    /// <summary>Whether it draws curves at random, whenever they were observed.</summary>
    internal bool IsRandom => Name is "random" or "folds";

    internal bool HasOwnData => Name == "test";

    /// <summary>Without lags, groups ask for the errors on new groups, which no step in time would hold out.</summary>
    internal static Validation UsualFor(IntervalCurves response)
    {
        bool hasLags = response.Periods is not null;
        bool canGoForward = response.Days() is { } days && Split.Forward(days, 2).Length > 0;
        return hasLags || (canGoForward && response.Groups is null) ? Forward() : Random(UsualSplits);
    }

    internal Rounds Plan(IntervalData data, ulong seed)
    {
        var units = IsRandom ? Grouping.ByGroup(data.Response) : Grouping.By(null, data.Response.Count);
        if (!HasOwnData && units.Count < 3)
        {
            throw new IntervalFdaException($"'{data.Response.Name}' has 2 {units.Noun}s, and splitting needs at " +
                $"least 3. Give test data ({Opt.Test}).");
        }
        bool knowsPast = Name == "forward" || OwnPast.HasLags([data.Response, .. data.Predictors]);
        return plan(data, seed) with { HasWeekBefore = knowsPast && WeekBefore.Suits(data) };
    }

    private static Validation InSteps(Func<IntervalCurves, TimeStep[]> steps) =>
        new("forward", (data, _) => ForwardSteps.ToRounds(data, steps(data.Response)));
}
