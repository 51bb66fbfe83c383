using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Assembly;

/// <summary>Notices test curves that are training curves too.</summary>
internal static class Overlap
{
    private const int MostNames = 20;

    public static void Warn(TableData test, TableData training, string file, ReadLog log)
    {
        bool areDated = training.Keys.HasPeriods;
        string[] names = [.. test.Curves.Select(test.Keys.Name)];
        var trained = Arrays.Indices(training.Curves.Length).ToLookup(k => training.Keys.Name(training.Curves[k]));
        // A period is the same whatever its values, but other ids are often used again for other curves.
        bool IsTrained(string name, int i) => trained[name].Any(k => areDated || AreEqual(test, i, training, k));
        string[] both = [.. names.Where(IsTrained)];
        // Among whole numbers, a few rows match their namesakes by chance.
        bool isChance = test.Keys.AreNumbered && 2 * both.Length <= Math.Min(names.Length, training.Curves.Length);
        if (both.Length > 0 && !isChance)
        {
            string noun = test.Keys.TimeKind is null ? "observation" : "curve";
            log.Warn($"{file} has {Phrases.Count(both.Length, noun)} of the training data, which flatter every " +
                $"method: {Phrases.List(both, MostNames)}. Test on {(areDated ? "later periods" : $"other {noun}s")}.");
        }
    }

    private static bool AreEqual(TableData one, int i, TableData other, int k) =>
        one.Predictors.Prepend(one.Response).Zip(other.Predictors.Prepend(other.Response))
            .All(pair => Observed(pair.First, i).SequenceEqual(Observed(pair.Second, k)));

    private static IEnumerable<(double Time, double Lower, double Upper, string? Level)> Observed(
        IntervalCurves? variable, int i) =>
        from j in Enumerable.Range(0, variable?.Times.Length ?? 0)
        let lower = variable!.Lower[i, j]
        where !double.IsNaN(lower)
        select variable!.Levels is { } levels
            ? (0, 0, 0, levels[(int)lower])
            : (variable.Times[j], lower, variable.Upper[i, j], (string?)null);
}
