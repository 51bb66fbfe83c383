using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The baseline "week": the same time of the latest week that was known when the forecast was made.</summary>
internal static class WeekBefore
{
    private const int Week = 7;

    /// <summary>A gap, such as a holiday, is bridged by the weeks before it, up to this many in all.</summary>
    private const int MostWeeks = 4;

    /// <summary>Curves of a day or a week. For weeks with lags, it would repeat the baseline "previous".</summary>
    public static bool Suits(IntervalData data) =>
        ShortestStep(data.Response) is var days && (days < Week || (days == Week && data.Previous is null));

    /// <summary>NaN where no such week was observed.</summary>
    /// <param name="round">All that becomes known: the training curves, and the test curves as time passes.</param>
    /// <param name="wanted">The curves to predict, of which no value is read.</param>
    /// <param name="origins">For each of them, the first of the round's test curves that was not yet known.</param>
    public static Limits<double[,]> Predict(Round round, IntervalCurves wanted, int[] origins)
    {
        var (training, test) = (round.Train.Response, round.Test.Response);
        bool areDaily = ShortestStep(training) < Week;
        (string?, DayOfWeek?) Kind(IntervalCurves curves, int i) =>
            (curves.Series?[i], areDaily ? curves.Dates![i].DayOfWeek : null);
        var latestFirst = (from curves in new[] { training, test }
                           let values = Gaps.At(wanted.Times, curves, curves.Count)
                           from i in Arrays.Indices(curves.Count)
                           orderby curves.Dates![i] descending
                           select (Kind: Kind(curves, i), Date: curves.Dates![i], Values: values, Row: i))
            .ToLookup(curve => curve.Kind);
        var predicted = Limits.Of(_ => Arrays.Create(wanted.Count, wanted.Times.Length, (_, _) => double.NaN));
        for (int i = 0; i < wanted.Count; i++)
        {
            var origin = test.Dates![origins[i]];
            var known = latestFirst[Kind(wanted, i)].SkipWhile(curve => curve.Date >= origin).Take(MostWeeks);
            foreach (var (_, _, values, row) in known)
            {
                FillGaps(predicted.Lower.Row(i), values.Lower.Row(row));
                FillGaps(predicted.Upper.Row(i), values.Upper.Row(row));
            }
        }
        return predicted;
    }

    private static void FillGaps(Span<double> curve, ReadOnlySpan<double> earlier)
    {
        for (int j = 0; j < curve.Length; j++)
        {
            curve[j] = double.IsNaN(curve[j]) ? earlier[j] : curve[j];
        }
    }

    /// <summary>In days; null without two dates.</summary>
    private static int? ShortestStep(IntervalCurves curves)
    {
        int[] days = [.. curves.Dates?.Select(date => date.DayNumber).Distinct().Order() ?? Enumerable.Empty<int>()];
        return days.Zip(days.Skip(1), (day, next) => (int?)(next - day)).Min();
    }
}
