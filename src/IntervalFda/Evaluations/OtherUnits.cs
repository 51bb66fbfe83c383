using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// Treats values in another unit as a fit and a prediction do. One such curve would decide every method's errors,
/// whether it is fitted or tested.
/// </summary>
internal static class OtherUnits
{
    /// <summary>The rounds without such curves. One whose test data are far off as a whole is refused.</summary>
    public static Rounds LeaveOut(Rounds rounds, IntervalData data, Validation validation, Action<string> warn)
    {
        int[] slips = UnitSlips.Find(data, warn);
        Round Make(int number)
        {
            var (train, test, curves) = rounds.Make(number);
            List<string> warnings = [];
            int[] untested = validation.HasOwnData ? UnitSlips.Find(test, warnings.Add) : PlacesIn(
                curves, validation.IsRandom ? slips : SlipsSoFar(data, curves, warnings.Add));
            // A fit has no use for the period before, which only a baseline repeats.
            int[] unfitted = UnitSlips.Find(train with { Previous = null }, warnings.Add);
            int[] tested = [.. curves.Where((_, i) => !untested.Contains(i))];
            var round = new Round(train.Without(unfitted), test.Without(untested), tested) { Warnings = warnings };
            if (!validation.IsRandom)
            {
                RefuseFarOff(round, validation.HasOwnData);
            }
            return round;
        }

        return rounds with { Make = Make, PointsInSteps = slips is [] ? rounds.PointsInSteps : null };
    }

    private static int[] PlacesIn(int[] curves, int[] some) =>
        Array.FindAll(Arrays.Indices(curves.Length), i => some.Contains(curves[i]));

    /// <summary>Among the curves up to the end of a step, so that no later one has a say.</summary>
    private static int[] SlipsSoFar(IntervalData data, int[] tested, Action<string> warn)
    {
        var moments = data.Response.Moments();
        int end = tested.Where(curve => curve >= 0).Select(curve => moments[curve]).DefaultIfEmpty(int.MinValue).Max();
        int[] known = Array.FindAll(Arrays.Indices(moments.Count), curve => moments[curve] <= end);
        return known is [] ? [] : Array.ConvertAll(UnitSlips.Find(data.Subset(known), warn), i => known[i]);
    }

    /// <summary>A step's rows share a file with its training data, so there a lull is likelier than a slip.</summary>
    private static void RefuseFarOff(Round round, bool isOtherFile)
    {
        var (train, test, _) = round;
        var peers = train.Response.Peers();
        var pairs = train.Predictors.Join(test.Predictors, x => x.Name, x => x.Name, ValueTuple.Create);
        foreach (var (trained, tested) in isOtherFile ? pairs.Append((train.Response, test.Response)) : pairs)
        {
            if ((trained.Levels ?? tested.Levels) is null && Extent.Of(trained, peers) is { Varies: true } extent)
            {
                extent.RefuseLarge(tested, _ => true);
                if (isOtherFile)
                {
                    extent.RefuseSmall(tested, trained.Times.Length);
                }
            }
        }
    }
}
