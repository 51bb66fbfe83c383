using IntervalFda.Designs;
using IntervalFda.Numerics;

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
                $"Add a penalty ({Opt.Penalty:auto}), or lower the basis size ({Opt.BasisSize}).");
        }
    }

    public static void SuggestPenalty(Design design, Recipe recipe, Action<string> warn)
    {
        if (IsCrowded(design, recipe) && !IsWild(design, recipe))
        {
            warn($"{Sizes(design, recipe)}, which is few for that many. " +
                $"A penalty may predict much better ({Opt.Penalty:auto}).");
        }
    }

    private static bool IsCrowded(Design design, Recipe recipe) =>
        !recipe.IsRegularised && design.Count < 3 * recipe.System.Columns(design);

    private static bool IsWild(Design design, Recipe recipe) =>
        Math.Abs(recipe.System.Columns(design) - (design.Count - 1)) <= Near;

    private static string Sizes(Design design, Recipe recipe) =>
        $"{recipe.Method.Traits.Name} fits {recipe.System.Columns(design)} design columns to {design.Count} " +
        (design.Response.Variable.IsScalar ? "observations" : "curves");
}
