using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// The units over which two methods' losses are paired: periods, which may resemble their neighbours, or groups or
/// curves, which are taken as independent.
/// </summary>
/// <param name="Noun">What a message calls one.</param>
/// <param name="AreSerial">Whether their numbers follow time.</param>
/// <param name="UnitOf">For the index of a curve, the number of its unit.</param>
internal sealed record LossUnits(string Noun, bool AreSerial, Func<int, int> UnitOf)
{
    /// <summary>More are merged with their neighbours, so that a round's losses take little memory.</summary>
    private const int Most = 2000;

    public static LossUnits Periods(IntervalCurves curves)
    {
        var order = curves.TimeOrder();
        int[] distinct = [.. order.Distinct().Order()];
        int[] places = [.. order.Select(period => Array.BinarySearch(distinct, period))];
        return Merged(curves.IsDated() ? "period" : "curve", areSerial: true, places, distinct.Length);
    }

    public static LossUnits Groups(IntervalCurves curves)
    {
        var groups = Grouping.ByGroup(curves);
        return Merged(groups.Noun, areSerial: false, groups.GroupOf, groups.Count);
    }

    /// <summary>For curves that are held out at random, or given as test data.</summary>
    public static LossUnits UsualFor(IntervalCurves curves) =>
        curves.IsDated() && curves.Groups is null ? Periods(curves) : Groups(curves);

    /// <summary>The squared errors of each unit that has any, over the count of all: they add up to the MSE.</summary>
    public (int Unit, double Loss)[] Losses(Round round, Limits<double[,]> predicted)
    {
        var (lower, upper) = round.Test.Response.Values.Zip(predicted, Arrays.Minus);
        double count = 2.0 * (lower.Length - Gaps.Count(lower));
        var sums = new Dictionary<int, double>();
        for (int i = 0; i < round.Curves.Length; i++)
        {
            if (lower.Row(i).ContainsAnyExcept(double.NaN))
            {
                int unit = UnitOf(round.Curves[i]);
                sums[unit] = sums.GetValueOrDefault(unit) + SumOfSquares(lower.Row(i)) + SumOfSquares(upper.Row(i));
            }
        }
        return [.. sums.Select(sum => (sum.Key, sum.Value / count))];
    }

    private static LossUnits Merged(string noun, bool areSerial, int[] units, int count)
    {
        int size = (count + Most - 1) / Most;
        return new(noun, areSerial, curve => units[curve] / size);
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
