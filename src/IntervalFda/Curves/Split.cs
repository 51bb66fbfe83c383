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

    /// <summary>
    /// Cuts the periods from a start, by default the later half, into at most this many steps, each predicted from all
    /// earlier curves.
    /// </summary>
    public static Split[] Forward(IReadOnlyList<int> periods, int steps, int? start = null)
    {
        int[] later = start is null ? LaterHalf(periods) : [.. periods.Where(p => p >= start).Distinct().Order()];
        steps = Math.Min(steps, later.Length);
        int Start(int step) => later[(long)step * later.Length / steps];
        return Steps(periods, Array.ConvertAll(Arrays.Indices(steps), Start));
    }

    /// <summary>The distinct periods of the later half, ascending.</summary>
    public static int[] LaterHalf(IReadOnlyList<int> periods)
    {
        int[] distinct = [.. periods.Distinct().Order()];
        return distinct[((distinct.Length + 1) / 2)..];
    }

    /// <summary>
    /// A step from each start to the next, predicted from all earlier curves. Steps with too few curves before them
    /// are left out, so there may be none.
    /// </summary>
    public static Split[] Steps(IReadOnlyList<int> periods, int[] starts)
    {
        int[] all = Arrays.Indices(periods.Count);
        Split Step(int from, int step)
        {
            long until = step + 1 < starts.Length ? starts[step + 1] : long.MaxValue;
            return new(Array.FindAll(all, i => periods[i] < from),
                Array.FindAll(all, i => periods[i] >= from && periods[i] < until));
        }

        return [.. starts.Select(Step).Where(split => split.Train.Length >= FewestBeforeStep)];
    }
}
