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
    /// The number of each label among the known levels, or −1 for a new one. A label that differs from just one level
    /// in letter case alone is that level.
    /// </summary>
    public static int[] Numbers(
        string name, IReadOnlyList<string> known, IReadOnlyList<string?> labels, Action<string> warn)
    {
        var numbers = known.Index().ToDictionary(level => level.Item, level => level.Index);
        var alike = known.ToLookup(level => level, level => numbers[level], StringComparer.OrdinalIgnoreCase);
        foreach (string label in labels.OfType<string>().Where(label => alike[label].Count() == 1))
        {
            numbers[label] = alike[label].Single();
        }
        string[] unknown = [.. labels.OfType<string>().Distinct().Where(label => !numbers.ContainsKey(label))];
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
