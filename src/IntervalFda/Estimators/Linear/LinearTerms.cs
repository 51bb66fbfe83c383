using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>Finds the intercepts and each βₘ(s, t) in <see cref="Estimate.Stacked"/>.</summary>
internal static class LinearTerms
{
    public static TermLayout[] Of(LinearFit fit) => [.. Intercepts(fit), .. Slopes(fit)];

    private static IEnumerable<TermLayout> Intercepts(LinearFit fit)
    {
        var system = fit.Recipe.System;
        IntervalPart[] parts = Array.ConvertAll(system.Equations, equation => equation.Response);
        if (system.SharesSlopes && !system.SharesIntercept(fit.Frame.IsScalar))
        {
            parts = [IntervalPart.Lower, IntervalPart.Upper];
        }
        int first = fit.Estimate.Slopes.Sum(slopes => slopes.RowCount);
        return parts.Select((part, n) =>
            new TermLayout(TermKind.Intercept, part, first + n, TermWeights.OneRow(1), Values(fit))
            {
                ReplicateBase = fit.MonteCarlo?.InterceptBase[n],
            });
    }

    private static IEnumerable<TermLayout> Slopes(LinearFit fit)
    {
        var (system, predictors) = (fit.Recipe.System, fit.Frame.Predictors);
        int[] blocks = ModelVariable.InDesign(predictors);
        var slopes =
            from equation in system.Equations
            from input in equation.Inputs
            from m in Arrays.Indices(predictors.Length)
            select (equation.Response, input, m);
        int row = 0;
        foreach (var (response, input, m) in slopes)
        {
            bool hasRows = blocks.Contains(m);
            bool isZero = !hasRows || (input == IntervalPart.HalfRange && predictors[m].IsPlain);
            var kind = predictors[m].IsScalar ? TermKind.Scalars : TermKind.Surfaces;
            IReadOnlyList<string?> levels = predictors[m].Levels is { } named ? [.. named] : [null];
            foreach (var (number, level) in levels.Index())
            {
                yield return new(kind, response, isZero ? null : row, Weights(predictors[m], number), Values(fit))
                {
                    Predictor = m,
                    Input = input,
                    Level = level,
                    Test = system.SharesSlopes ? new(m) : new(m, response, input),
                };
            }
            row += hasRows ? predictors[m].Basis.Size : 0;
        }
    }

    private static TermWeights Weights(ModelVariable predictor, int level)
    {
        Matrix At(double[] s) => predictor.Basis.ValuesInside(s, $"'{predictor.Name}'") * (1 / predictor.Scale);
        return predictor.IsScalar
            ? new(TermAxis.None, [0], _ => At([level]))
            : new(TermAxis.PredictorTime, predictor.Grid, At);
    }

    private static Func<double[], Matrix> Values(LinearFit fit) => times => fit.Frame.Response.Basis.Values(times);
}
