namespace IntervalFda.Cli;

/// <summary>One row of a model's tidy coefficients. A number that does not exist is NaN.</summary>
internal sealed record Coefficient(string Equation, string Term, string? Part, double[] Numbers)
{
    public const int MostPoints = 100;

    public static readonly string[] Columns =
        ["equation", "term", "part", "s", "t", "estimate",
            "mc_sd", "mc_lo", "mc_hi", "se", "ci_lo", "ci_hi", "p_value"];

    /// <summary>The number of columns before the <see cref="Numbers"/>.</summary>
    public const int TextColumns = 3;

    /// <summary>The quantiles are all computed before this returns, so that reading the rows is quick.</summary>
    public static IEnumerable<Coefficient> Of(
        IntervalModel model, int? points, double level, CancellationToken cancellation)
    {
        IEnumerable<Coefficient> Rows(Term term)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = term.Evaluate(Times(term.Predictor, points), Times(model.Response, points), level);
            double[,]?[] surfaces = [values.Estimate, .. Surfaces(values.MonteCarlo), .. Surfaces(values.Bootstrap)];
            return values.S.SelectMany((s, i) => values.T.Select((t, j) => new Coefficient(
                term.Response.Name(), term.Predictor?.Name ?? "(intercept)", term.Input?.Name(),
                [
                    term.Predictor is { IsScalar: false } ? s : double.NaN,
                    model.Response.IsScalar ? double.NaN : t,
                    .. surfaces.Select(surface => surface?[i, j] ?? double.NaN),
                    term.PValue ?? double.NaN,
                ])));
        }

        var terms = model.Intercepts.Concat(model.Slopes);
        var byEquation = terms.OrderBy(term => model.Method.SharesSlopes() ? 0 : term.Response);
        return byEquation.Select(Rows).ToArray().SelectMany(rows => rows);
    }

    /// <summary>Null stands for the variable's own times.</summary>
    public static double[]? Times(ModelVariable? variable, int? points)
    {
        if (variable is null || variable.Grid.Count == 1 || (points is null && variable.Grid.Count <= MostPoints))
        {
            return null;
        }
        int count = points ?? MostPoints;
        return Array.ConvertAll(
            Arrays.Indices(count), n => double.Lerp(variable.Grid[0], variable.Grid[^1], n / (count - 1.0)));
    }

    private static double[,]?[] Surfaces(Spread? spread) => [spread?.Deviation, spread?.Low, spread?.High];
}
