using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;

namespace IntervalFda.Estimators.Additive;

/// <summary>The folds of whole curves on which an additive model is tuned.</summary>
/// <param name="Folds">The curves of each.</param>
/// <param name="IsForward">Whether each is predicted from the earlier ones alone.</param>
internal sealed record FoldPlan(int[][] Folds, bool IsForward)
{
    private const int Splits = 5;

    /// <summary>
    /// Whole groups if there are any; or else runs of dates, since curves of one date resemble each other.
    /// </summary>
    public static FoldPlan For(Design design, bool hasLags)
    {
        var (response, groups) = (design.Source.Response, design.Groups);
        if (groups.Count < Tuner.FewestCurves)
        {
            throw new IntervalFdaException(
                $"The additive model tunes itself by cross-validation, which needs at least {Tuner.FewestCurves} " +
                $"{groups.Noun}s. Give more, or use --method crm.");
        }
        var order = response.TimeOrder();
        int[] dates = [.. order.Distinct().Order()];
        bool goesByDate = groups.IsSingles && (response.IsDated() || hasLags) && dates.Length > 1;
        bool isForward = goesByDate && hasLags;
        int FoldOf(int curve) => goesByDate
            ? (int)((long)Array.BinarySearch(dates, order[curve]) * (Splits + (isForward ? 1 : 0)) / dates.Length)
            : groups.GroupOf[curve] % Splits;
        var folds = design.Curves.GroupBy(FoldOf).OrderBy(fold => fold.Key);
        return new([.. folds.Select(fold => fold.ToArray())], isForward);
    }
}
