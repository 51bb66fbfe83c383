using IntervalFda.Designs;
using IntervalFda.Model;

namespace IntervalFda.Estimators.Linear;

/// <summary>Advice on unpenalised fits with few curves for their columns.</summary>
internal static class Overfitting
{
    private const int Near = 3;

    public static void WarnIfWild(Design design, Recipe recipe, Action<string> warn)
    {
        if (IsCrowded(design, recipe) && IsWild(design, recipe))
        {
            warn($"{Sizes(design, recipe)}: within {Near} of N - 1, where fits are wildest. " +
                "Add a penalty (--penalty auto), or lower the basis size (--basis-size).");
        }
    }

    /// <summary>For a single fit. An evaluation measures the overfitting instead.</summary>
    public static void SuggestPenalty(Design design, Recipe recipe, Action<string> warn)
    {
        if (IsCrowded(design, recipe) && !IsWild(design, recipe))
        {
            warn($"{Sizes(design, recipe)}, which is few for that many. " +
                "A penalty may predict much better (--penalty auto).");
        }
    }

    /// <summary>
    /// At or near interpolation, leaving one curve out changes a fit so much that its residual no longer stands for a
    /// new curve's. MCM's draws steady it.
    /// </summary>
    public static bool IsUnstable(ModelState model) =>
        model.Recipe is { IsRegularised: false, Method: not Method.Mcm } &&
        model.Estimate.Slopes[0].RowCount >= model.Count - 1 - Near;

    private static bool IsCrowded(Design design, Recipe recipe) =>
        !recipe.IsRegularised && design.Count < 3 * design.Columns(recipe.Method);

    private static bool IsWild(Design design, Recipe recipe) =>
        Math.Abs(design.Columns(recipe.Method) - (design.Count - 1)) <= Near;

    private static string Sizes(Design design, Recipe recipe) =>
        $"{recipe.Method.Name()} fits {design.Columns(recipe.Method)} design columns to {design.Count} " +
        (design.Response.Variable.IsScalar ? "observations" : "curves");
}
