using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Inference;

/// <summary>
/// Says when residual curves resemble those before them, which the bootstrap and its tests assume away.
/// </summary>
internal static class SerialDependence
{
    /// <summary>Below this, a 5% test is still about a 5% test.</summary>
    private const double Harmless = 0.15;

    public static void Warn(Design design, Grouping groups, MethodFit fit, Action<string> warn)
    {
        var response = design.Source.Response;
        var (correlation, pairs) = Autocorrelation(design, groups, fit);
        // The order of undated curves is seldom one of time, so it takes stronger evidence.
        double standardErrors = response.IsDated() ? 2 : 3;
        if (correlation > Math.Max(Harmless, standardErrors / Math.Sqrt(pairs)))
        {
            warn(Invariant($"The residuals of successive {groups.Noun}s are correlated ({correlation:0.00}), ") +
                "so the tests do not hold and the confidence intervals are too narrow: unrelated series would seem " +
                "significant. Add the response's own past (--lag), model its changes, or group long runs (--group).");
        }
        else if (response.Periods is not null && groups.IsSingles)
        {
            warn("The bootstrap and its tests treat curves as independent, and these follow each other in time: " +
                "read them with caution.");
        }
    }

    /// <summary>Between the mean residual curves of groups that follow each other in a series.</summary>
    private static (double Correlation, int Pairs) Autocorrelation(Design design, Grouping groups, MethodFit fit)
    {
        var (lower, upper) = fit.Frame.Observed.Zip(fit.Fitted(), Arrays.Minus);
        Matrix residuals = Matrices.SideBySide([Gaps.AsZeros(lower), Gaps.AsZeros(upper)]);
        Matrix means = groups.Sums(residuals).ScaleRows(Array.ConvertAll(groups.Members, all => 1.0 / all.Length));
        (int Before, int After)[] pairs = [.. design.Source.Response.InTimeBySeries()
            .Select(series => Array.ConvertAll(series, curve => groups.GroupOf[curve]))
            .SelectMany(series => series.Zip(series.Skip(1)))
            .Where(pair => pair.First != pair.Second).Distinct()];
        if (pairs.Length == 0)
        {
            return (0, 0);
        }
        Matrix before = means.Rows(Array.ConvertAll(pairs, pair => pair.Before));
        Matrix after = means.Rows(Array.ConvertAll(pairs, pair => pair.After));
        double norms = Math.Sqrt(before.SquaredNorm()) * Math.Sqrt(after.SquaredNorm());
        bool isRounding = norms <= 1e-20 * design.Response.Block.Upper.SquaredNorm();
        return (isRounding ? 0 : Spans.Dot(before.Flat(), after.Flat()) / norms, pairs.Length);
    }
}
