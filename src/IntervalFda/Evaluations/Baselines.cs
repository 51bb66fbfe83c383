using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The forecasts that need no model, and that a model has to beat.</summary>
internal static class Baselines
{
    public const string Mean = "mean", Previous = "previous", Last = "last", Seasonal = "seasonal";
    public const string Day = "day", Week = "week", Year = "year";

    private static readonly Baseline[] OfCurves =
    [
        new(Mean, Means),
        new(Previous, round => PreviousOf(round) is { } previous
            ? Gaps.Fill(previous.Values, previous.Times, round.Mean.Select(limit => limit.Row(0).ToArray()))
            : null),
        new(Last, round => PreviousOf(round)?.Values.Select(Gaps.HeldLevel)),
        new(Week, round => round is { HasWeekBefore: true, Observed.Dates: not null }
            ? WeekBefore.Predict(round.Whole, round.Observed, round.Horizon.Origins)
            : null),
        new(Seasonal, AnnualCycles),
    ];

    public static bool Has(string name) => name is Mean or Previous or Last or Day or Week or Year or Seasonal;

    /// <summary>Those that the curves allow.</summary>
    public static IEnumerable<Forecasted> Of(TestRound round) =>
        OfCurves.Select(baseline => baseline.Forecast(round)).OfType<Forecasted>();

    private static Limits<double[,]> Means(TestRound round) =>
        round.Mean.Select(limit => limit.Rows(new int[round.Observed.Count]));

    private static IntervalCurves? PreviousOf(TestRound round)
    {
        var (previous, wanted) = (round.Scored.Test.Previous, round.Observed);
        return previous is null || (previous.Count == wanted.Count && previous.Times.SequenceEqual(wanted.Times))
            ? previous
            : throw new IntervalFdaException("The previous curves do not match the response. Give them its grid.");
    }

    private static Limits<double[,]>? AnnualCycles(TestRound round)
    {
        var (design, training) = (round.Design, round.Whole.Train.Response);
        return training.Dates is null || round.Observed.Dates is null
            ? null
            : Climatology.Predict(training, design.Response.Observed, round.Observed)
                .Select(design.Frame.Response.ToOriginalScale).Ordered();
    }

    /// <summary>Where it has no value, it predicts the mean.</summary>
    private sealed record Baseline(string Name, Func<TestRound, Limits<double[,]>?> Predict)
    {
        public Forecasted? Forecast(TestRound round) =>
            Predict(round) is { } curves ? new(Name, curves.Zip(round.Mean, OrMean).Within(round.Bounds)) : null;

        private static double[,] OrMean(double[,] values, double[,] mean) => Arrays.Create(
            values.GetLength(0), values.GetLength(1), (i, j) => double.IsNaN(values[i, j]) ? mean[0, j] : values[i, j]);
    }
}
