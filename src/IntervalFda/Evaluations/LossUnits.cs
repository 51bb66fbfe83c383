using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// The units over which two methods' losses are paired: periods, which may resemble their neighbours, or groups or
/// curves, which are taken as independent.
/// </summary>
/// <param name="Noun">What a message calls one.</param>
/// <param name="AreSerial">Whether their numbers follow time.</param>
/// <param name="UnitsOf">The number of the unit of each of a round's test curves.</param>
internal sealed record LossUnits(string Noun, bool AreSerial, Func<Round, IEnumerable<int>> UnitsOf)
{
    /// <summary>More are merged with their neighbours, so that a round's losses take little memory.</summary>
    private const int Most = 2000;

    public static LossUnits Periods(IntervalCurves curves)
    {
        int[] distinct = [.. curves.Moments().Distinct().Order()];
        int Place(int moment)
        {
            int found = Array.BinarySearch(distinct, moment);
            return found >= 0 ? found : ~found;
        }

        return HasPeriods(curves)
            ? Merged("period", areSerial: true, round => round.Test.Response.Moments().Select(Place), distinct.Length)
            : Merged("curve", areSerial: true, round => round.Curves, curves.Count);
    }

    public static LossUnits Groups(IntervalCurves curves)
    {
        var groups = Grouping.ByGroup(curves);
        return Merged(
            groups.Noun, areSerial: false, round => round.Curves.Select(curve => groups.GroupOf[curve]), groups.Count);
    }

    /// <summary>For curves that are held out at random, or given as test data.</summary>
    public static LossUnits UsualFor(IntervalCurves curves) =>
        HasPeriods(curves) && curves.Groups is null ? Periods(curves) : Groups(curves);

    /// <summary>The sum of the squared errors of each unit that has any.</summary>
    public (int Unit, double Loss)[] Losses(Round round, Limits<double[,]> predicted)
    {
        var (lower, upper) = round.Test.Response.Values.Zip(predicted, Arrays.Minus);
        var sums = new Dictionary<int, double>();
        foreach (var (i, unit) in UnitsOf(round).Index())
        {
            if (lower.Row(i).ContainsAnyExcept(double.NaN))
            {
                sums[unit] = sums.GetValueOrDefault(unit) + SumOfSquares(lower.Row(i)) + SumOfSquares(upper.Row(i));
            }
        }
        return [.. sums.Select(sum => (sum.Key, sum.Value))];
    }

    private static bool HasPeriods(IntervalCurves curves) => curves.IsDated() || curves.Days() is not null;

    private static LossUnits Merged(string noun, bool areSerial, Func<Round, IEnumerable<int>> units, int count)
    {
        int size = (count + Most - 1) / Most;
        return new(noun, areSerial, round => units(round).Select(unit => unit / size));
    }

    private static double SumOfSquares(ReadOnlySpan<double> errors)
    {
        double sum = 0;
        foreach (double error in errors)
        {
            sum += double.IsNaN(error) ? 0 : error * error;
        }
        return sum;
    }
}
