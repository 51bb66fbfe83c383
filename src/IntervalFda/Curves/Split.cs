using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>The curves to fit and the curves to predict, each ascending.</summary>
internal sealed record Split(int[] Train, int[] Test)
{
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
    /// Cuts the later half of the periods into at most this many steps, each predicted from all earlier curves. Steps
    /// with fewer than 3 curves before them are left out, so there may be none.
    /// </summary>
    public static Split[] Forward(IReadOnlyList<int> periods, int steps)
    {
        int[] distinct = [.. periods.Distinct().Order()], all = Arrays.Indices(periods.Count);
        int first = (distinct.Length + 1) / 2, later = distinct.Length - first;
        steps = Math.Min(steps, later);
        int Start(int step) => first + (int)((long)step * later / steps);
        return [.. Enumerable.Range(0, steps).Select(step =>
        {
            int from = distinct[Start(step)], to = distinct[Start(step + 1) - 1];
            return new Split(Array.FindAll(all, i => periods[i] < from),
                Array.FindAll(all, i => periods[i] >= from && periods[i] <= to));
        }).Where(split => split.Train.Length >= 3)];
    }
}
