using IntervalFda.Curves;

namespace IntervalFda.Evaluations;

/// <summary>Numbered pairs of data to fit and to predict, each made when it is wanted.</summary>
internal sealed record Rounds(int Count, Func<int, (IntervalData Train, IntervalData Test)> Make)
{
    public static Rounds Of(IntervalData data, int count, Func<int, Split> split) => new(count, number =>
    {
        var (train, test) = split(number);
        return (data.Subset(train), data.Subset(test));
    });
}
