using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>The curves to fit and the curves to predict, each ascending.</summary>
internal sealed record Split(int[] Train, int[] Test)
{
    public const int FewestBeforeStep = 3;

    public static Split Random(int count, int train, ulong seed, int number)
    {
        int[] order = Philox.Permutation(seed, Purpose.Splits, number, 0, count);
        return new([.. order[..train].Order()], [.. order[train..].Order()]);
    }

    public static Split Fold(int count, int folds, ulong seed, int number)
    {
        int[] places = Philox.Permutation(seed, Purpose.Splits, 0, 1, count), all = Arrays.Indices(count);
        bool IsHeldOut(int curve) => places[curve] % folds == number;
        return new(Array.FindAll(all, curve => !IsHeldOut(curve)), Array.FindAll(all, IsHeldOut));
    }

    public static Split[] Folds(int count, int folds, ulong seed) =>
        Array.ConvertAll(Arrays.Indices(folds), number => Fold(count, folds, seed, number));

    /// <summary>Cuts the later half of the periods into at most this many steps.</summary>
    public static Split[] Forward(IReadOnlyList<int> periods, int steps) =>
        Array.ConvertAll(Steps(periods, EvenStarts(LaterHalf(periods), steps)), step => At(periods, step));

    /// <summary>The step's curves, predicted from all earlier ones.</summary>
    public static Split At(IReadOnlyList<int> periods, TimeStep step)
    {
        int[] all = Arrays.Indices(periods.Count);
        return new(Array.FindAll(all, i => periods[i] < step.From), Array.FindAll(all, i => step.Holds(periods[i])));
    }

    /// <summary>The distinct periods of the later half, ascending.</summary>
    public static int[] LaterHalf(IReadOnlyList<int> periods)
    {
        int[] distinct = [.. periods.Distinct().Order()];
        return distinct[((distinct.Length + 1) / 2)..];
    }

    /// <summary>Where each of at most this many steps begins, if they share some ascending periods evenly.</summary>
    public static int[] EvenStarts(int[] periods, int steps)
    {
        steps = Math.Min(steps, periods.Length);
        return Array.ConvertAll(Arrays.Indices(steps), step => periods[(long)step * periods.Length / steps]);
    }

    /// <summary>
    /// A step from each start to the next. Those with too few curves before them are left out, so there may be none.
    /// </summary>
    public static TimeStep[] Steps(IReadOnlyList<int> periods, int[] starts) =>
    [
        .. starts.Zip(starts.Skip(1).Append(int.MaxValue), (from, until) => new TimeStep(from, until))
            .Where(step => periods.Count(period => period < step.From) >= FewestBeforeStep),
    ];
}
