using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>Data to fit and data to predict.</summary>
/// <param name="Train">To fit.</param>
/// <param name="Test">To predict.</param>
/// <param name="Curves">The index of each test curve in the data that it was taken from, or −1.</param>
internal sealed record Round(IntervalData Train, IntervalData Test, int[] Curves)
{
    /// <summary>What was left out of it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static Round Of(IntervalData data, Split split) =>
        new(data.Subset(split.Train), data.Subset(split.Test), split.Test);

    /// <summary>The first and the last day on which a test value was observed, if the curves are dated.</summary>
    public (DateOnly From, DateOnly To)? Dates()
    {
        var (training, tested) = (Train.Response, Test.Response);
        if (tested.Stamps is { } stamps)
        {
            return (DateOnly.FromDateTime(stamps.Min(x => x.Time)), DateOnly.FromDateTime(stamps.Max(x => x.Time)));
        }
        if (training.Dates is null || tested.Dates is not { } dates)
        {
            return null;
        }
        var periods = training.Cutting();
        DateOnly Day(int curve, int point) =>
            periods.DayOf(dates[curve], training.Times[Gaps.Nearest(training.Times, tested.Times[point])]);
        int[] observed = Array.FindAll(
            Arrays.Indices(tested.Count), i => tested.Lower.Row(i).ContainsAnyExcept(double.NaN));
        return observed.Length == 0 ? null : (
            observed.Min(i => Day(i, tested.Lower.Row(i).IndexOfAnyExcept(double.NaN))),
            observed.Max(i => Day(i, tested.Lower.Row(i).LastIndexOfAnyExcept(double.NaN))));
    }
}
