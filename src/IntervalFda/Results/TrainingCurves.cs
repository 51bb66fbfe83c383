using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Results;

/// <summary>Recognises the curves that a model was fitted to.</summary>
internal static class TrainingCurves
{
    private const double Rounding = 1e-7;

    /// <summary>
    /// For each curve, whether a training curve has its observed values, and also its id or its predicted level. Ids
    /// alone would mistake one share's weeks for another's.
    /// </summary>
    public static bool[] Among(IntervalModel model, IntervalCurves predicted, Limits<double[,]> observed)
    {
        var (fitted, trained) = (model.Fitted, model.State.Frame.Observed);
        var values = model.Response.IsLog ? observed.Select(limit => limit.Map(Math.Log)) : observed;
        var twins = Arrays.Indices(model.Count).ToLookup(k => Hash(trained, k));
        var levels = twins.ToDictionary(twin => twin.Key, twin => twin.Select(k => Level(fitted, k)).Order().ToArray());
        // Rows of single numbers often share a value and a row number by chance.
        var named = fitted is { IsScalar: false, Ids: { } ids }
            ? ids.Select((id, k) => (Hash(trained, k), id)).ToHashSet()
            : [];
        bool IsTraining(int i)
        {
            int hash = Hash(values, i);
            return levels.TryGetValue(hash, out double[]? known) &&
                (named.Contains((hash, predicted.Ids?[i] ?? "")) || IsAmong(known, Level(predicted, i)));
        }

        return Array.ConvertAll(Arrays.Indices(predicted.Count), IsTraining);
    }

    private static bool IsAmong(double[] sorted, double level) =>
        Math.Abs(sorted[Gaps.Nearest(sorted, level)] - level) <= Rounding * level;

    private static double Level(IntervalCurves curves, int curve) =>
        Spans.Largest(curves.Lower.Row(curve)) + Spans.Largest(curves.Upper.Row(curve));

    private static int Hash(Limits<double[,]> curves, int curve)
    {
        var hash = new HashCode();
        for (int j = 0; j < curves.Lower.GetLength(1); j++)
        {
            hash.Add((curves.Lower[curve, j], curves.Upper[curve, j]));
        }
        return hash.ToHashCode();
    }
}
