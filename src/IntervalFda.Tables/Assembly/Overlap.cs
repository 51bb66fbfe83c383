namespace IntervalFda.Tables.Assembly;

/// <summary>Leaves out the test curves that are training curves too, which would flatter every method.</summary>
internal static class Overlap
{
    private const int MostNames = 20;

    public static TableData LeaveOut(TableData test, TableData training, string file, ReadLog log)
    {
        bool areDated = training.Keys.HasPeriods;
        string[] names = [.. test.Curves.Select(test.Keys.Name)];
        var trained = Arrays.Indices(training.Curves.Length).ToLookup(k => training.Keys.Name(training.Curves[k]));
        // A period is the same whatever its values, but other ids are often used again for other curves.
        bool IsTrained(int i) => trained[names[i]].Any(k => areDated || AreEqual(test, i, training, k));
        int[] all = Arrays.Indices(names.Length), both = Array.FindAll(all, IsTrained);
        // Among whole numbers, a few rows match their namesakes by chance.
        bool isChance = test.Keys.AreNumbered && 2 * both.Length <= Math.Min(names.Length, training.Curves.Length);
        if (both.Length == 0 || isChance)
        {
            return test;
        }
        string noun = test.Keys.TimeKind is null ? "observation" : "curve";
        if (both.Length == all.Length)
        {
            throw new IntervalFdaException($"Every {noun} of {file} is in the training data too, so none is held " +
                $"out. Test on {(areDated ? "later periods" : $"other {noun}s")}, or leave out {Opt.Test}.");
        }
        log.Warn($"{file}: left out {Phrases.Count(both.Length, noun)} of the training data: " +
            $"{Phrases.List(both.Select(i => names[i]), MostNames)}.");
        return test.Subset([.. all.Except(both)]);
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
