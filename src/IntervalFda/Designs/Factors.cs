using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>Predictors of categories.</summary>
internal static class Factors
{
    /// <summary>It knows only the levels that occur.</summary>
    public static ModelVariable Learn(IntervalCurves factor)
    {
        var counts = LabelsOf(factor).CountBy(level => level!).OrderBy(level => level.Key, StringComparer.Ordinal);
        double[] shares = [.. counts.Select(level => (double)level.Value / factor.Count)];
        // The norm of both limits' centred contrasts, as for any predictor.
        double spread = Math.Sqrt(2 * factor.Count * (1 - Spans.Dot(shares, shares)));
        string[] levels = [.. counts.Select(level => level.Key)];
        return new(factor.Name, levels, shares, levels.Length > 1 ? spread : double.PositiveInfinity);
    }

    /// <summary>Those that occur.</summary>
    public static int CountLevels(IntervalCurves factor) => LabelsOf(factor).OfType<string>().Distinct().Count();

    /// <summary>Whether it is a factor with more levels than a linear method takes.</summary>
    public static bool HasManyLevels(IntervalCurves x) =>
        x.Levels is not null && CountLevels(x) > Capacity.BasisSize + 1;

    public static string?[] LabelsOf(IntervalCurves factor) =>
        [.. factor.Lower.Cast<double>().Select(index => double.IsNaN(index) ? null : factor.Levels![(int)index])];

    /// <summary>
    /// The number of each label among the known levels, or −1 for a new one. A label that differs from a level in
    /// letter case alone is that level, unless case tells some levels apart, as it does the genotypes AA and Aa.
    /// </summary>
    public static int[] Numbers(
        string name, IReadOnlyList<string> known, IReadOnlyList<string?> labels, Action<string> warn)
    {
        var numbers = known.Index().ToDictionary(level => level.Item, level => level.Index);
        string[] Unknown() => [.. labels.OfType<string>().Distinct().Where(label => !numbers.ContainsKey(label))];
        var alike = known.ToLookup(level => level, StringComparer.OrdinalIgnoreCase);
        string[] respelled = alike.Count < known.Count ? [] : Array.FindAll(Unknown(), alike.Contains);
        foreach (string label in respelled)
        {
            numbers[label] = numbers[alike[label].Single()];
        }
        if (respelled is [var first, ..])
        {
            warn($"{name} has {Phrases.Count(respelled.Length, "level")} in another letter case than in training. " +
                $"{Phrases.Quote(first)} was taken for {Phrases.Quote(alike[first].Single())}.");
        }
        string[] unknown = Unknown();
        if (unknown.Length > 0)
        {
            warn($"{name} has {Phrases.Count(unknown.Length, "level")} that the model was not fitted to " +
                $"({Phrases.List(unknown)}). A new level gets no effect of its own.");
        }
        return [.. labels.Select(label => label is null ? -1 : numbers.GetValueOrDefault(label, -1))];
    }

    /// <summary>A column for each level. A new level is the training data's mix of all, and so has no effect.</summary>
    public static Limits<double[,]> Indicators(ModelVariable variable, IntervalCurves factor, Action<string> warn)
    {
        int[] numbers = Numbers($"'{variable.Name}'", variable.Levels!, LabelsOf(factor), warn);
        double Indicator(int curve, int level) => numbers[curve] == level ? 1 : 0;
        var indicators = Arrays.Create(
            factor.Count, variable.Levels!.Count, (i, l) => numbers[i] < 0 ? variable.Means.Lower[l] : Indicator(i, l));
        return new(indicators, indicators);
    }
}
