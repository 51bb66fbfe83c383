using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// Without lags, a width for each series or group: its mean held-out error, times a conformal quantile.
/// </summary>
internal static class GroupWidths
{
    /// <summary>For each new curve, the half-width of one limit's band in units of its profile.</summary>
    public static double[] Of(BandRequest request, double[,] residuals, double[] profile, Action<string> warn)
    {
        var history = request.Fit.History!;
        int[] curves = Arrays.Indices(history.Names.Length);
        double[] sizes = Array.ConvertAll(curves, i => Volatility.Size([residuals], [profile], i));
        var totals = curves.Where(i => !double.IsNaN(sizes[i])).GroupBy(i => history.Names[i])
            .ToDictionary(group => group.Key, group => (Sum: group.Sum(i => sizes[i]), Count: group.Count()));
        // One more curve of the usual size steadies a small group. A new curve has no say in its own scale, so neither
        // may one that calibrates.
        double Scale(string name) => (totals[name].Sum + 1) / (totals[name].Count + 1);
        double Without(int i) => totals.TryGetValue(history.Names[i], out var total)
            ? (total.Sum - sizes[i] + 1) / total.Count
            : double.NaN;
        double Quantile(Func<int, double> scale) => Quantiles.OfAny(
            curves.SelectMany(i => Volatility.Scaled(residuals, profile, i, scale(i))), request.Level);

        double ofKnown = Quantile(Without), ofNew = Quantile(_ => 1);
        string[] names = History.NamesOf(request.Labels, history.AreGroups);
        if (names.Distinct().Except(history.Names).ToArray() is [_, ..] unknown)
        {
            string which = unknown is [""] ? "these curves, which name none" : $"some curves ({Phrases.List(unknown)})";
            warn($"The model does not know the {(history.AreGroups ? "group" : "series")} of {which}, so their bands " +
                "have the common width.");
        }
        return Array.ConvertAll(names, name => totals.ContainsKey(name) ? ofKnown * Scale(name) : ofNew);
    }
}
