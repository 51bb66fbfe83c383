using IntervalFda.Curves;

namespace IntervalFda.Evaluations;

/// <summary>Numbered rounds, each made when it is wanted.</summary>
internal sealed record Rounds(int Count, Func<int, Round> Make, LossUnits Units)
{
    /// <summary>Whether the baseline "week" takes part.</summary>
    public bool HasWeekBefore { get; init; }

    /// <summary>For forward steps, how many observed points the whole of the data have in their periods.</summary>
    public long? PointsInSteps { get; init; }

    /// <summary>How many curves of given test data were left out for not following the training data.</summary>
    public int TooEarly { get; init; }

    public static Rounds Of(IntervalData data, int count, Func<int, Split> split, LossUnits units) =>
        new(count, number => Round.Of(data, split(number)), units);
}
