using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators;

/// <summary>The folds of whole curves on which methods are compared, and an additive model is tuned.</summary>
/// <param name="Folds">The curves of each.</param>
/// <param name="IsForward">Whether each is predicted from the earlier ones alone.</param>
internal sealed record FoldPlan(int[][] Folds, bool IsForward)
{
    /// <summary>Or groups, where there are any.</summary>
    public const int FewestCurves = 3;

    private const int Count = 5;

    public string Name => IsForward ? "forward" : "folds";

    /// <summary>The folds that are predicted. Going forward, the first has nothing before it.</summary>
    public int[] Tested => Arrays.Indices(Folds.Length)[(IsForward ? 1 : 0)..];

    /// <summary>
    /// Whole groups if there are any; or else runs of dates, since curves of one date resemble each other.
    /// </summary>
    public static FoldPlan For(Design design)
    {
        var (response, groups) = (design.Source.Response, design.Groups);
        if (groups.Count < FewestCurves)
        {
            throw new IntervalFdaException(
                $"This method tunes itself by cross-validation, which needs at least {FewestCurves} " +
                $"{groups.Noun}s. Give more, or use {Opt.Method:crm}.");
        }
        bool hasLags = response.Periods is not null || design.Source.Predictors.Any(x => x.Lag is not null);
        var order = response.TimeOrder();
        int[] dates = [.. order.Distinct().Order()];
        bool goesByDate = groups.IsSingles && (response.IsDated() || hasLags) && dates.Length > 1;
        bool isForward = goesByDate && hasLags;
        int FoldOf(int curve) => goesByDate
            ? (int)((long)Array.BinarySearch(dates, order[curve]) * (Count + (isForward ? 1 : 0)) / dates.Length)
            : groups.GroupOf[curve] % Count;
        var folds = design.Curves.GroupBy(FoldOf).OrderBy(fold => fold.Key);
        return new([.. folds.Select(fold => fold.ToArray())], isForward);
    }

    /// <summary>The folds that a fold is predicted from.</summary>
    public int[] Before(int fold) =>
        Array.FindAll(Arrays.Indices(Folds.Length), other => IsForward ? other < fold : other != fold);

    public Split Split(int fold) => new([.. Before(fold).SelectMany(other => Folds[other]).Order()], Folds[fold]);
}
