using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>Settles by cross-validation whatever the options leave open: λ, the components, the method.</summary>
internal static class Tuner
{
    public const int FewestCurves = 3;

    private const int LowestPower = -8, HighestPower = 4;

    private static readonly Method[] Contenders = [Method.Flm, Method.Cm, Method.Crm, Method.Bcrm, Method.Mcm];

    public static (Recipe Recipe, Selection? Selection) Choose(
        Design design, FitOptions options, CancellationToken cancellation)
    {
        bool usesComponents = options.Estimator is Estimator.Pcr or Estimator.Pls;
        (Trial[] Trials, string Name)? validation = null;
        Trial[] Trials()
        {
            if (design.Count < FewestCurves)
            {
                throw new IntervalFdaException(
                    $"Cross-validation needs at least {FewestCurves} curves. " +
                    "Give the method, and any penalty or components as a number.");
            }
            return (validation ??= Trial.For(design, !usesComponents, options.Seed)).Trials;
        }

        Recipe Tuned(Method method, Penalty? penalty)
        {
            cancellation.ThrowIfCancellationRequested();
            double? given = usesComponents ? options.Components : penalty is null ? 0 : penalty.Lambda;
            var recipe = new Recipe(
                method, options.Estimator, given == 0 ? null : penalty?.Kind, new double[method.Equations().Length]);
            for (int e = 0; e < recipe.Tuning.Length; e++)
            {
                if (usesComponents)
                {
                    int most = design.Path(recipe, e).Rank;
                    var counts = Enumerable.Range(0, most + 1).Select(count => (double)count);
                    recipe.Tuning[e] = Math.Min(most, given ?? counts.MinBy(Error(Trials(), recipe, e, cancellation)));
                }
                else
                {
                    recipe.Tuning[e] = given ?? BestLambda(Error(Trials(), recipe, e, cancellation));
                }
            }
            return recipe;
        }

        if (options.Method != Method.Auto)
        {
            return (Tuned(options.Method, options.Penalty), null);
        }
        Penalty?[] penalties = options.Penalty is { } wanted ? [wanted] : [null, Penalty.Auto];
        var ranked = penalties.SelectMany(penalty => Contenders.Select(method => Tuned(method, penalty)))
            .Select(recipe => new Candidate(recipe, HeldOutError(design, Trials(), recipe)))
            .OrderBy(candidate => candidate.Mse).ToArray();
        return (ranked[0].Recipe, new Selection(validation!.Value.Name, ranked));
    }

    /// <summary>From the tuning to an equation's share of the held-out squared error of both limits.</summary>
    private static Func<double, double> Error(Trial[] trials, Recipe recipe, int e, CancellationToken cancellation)
    {
        var equation = recipe.Method.Equations()[e];
        Matrix metric = trials[0].Train.Metric;
        Func<double, double>[] parts = [.. trials.SelectMany(trial =>
        {
            Func<double, double> Squares(Matrix inputs, Matrix c)
            {
                Matrix target = c.Times(metric);
                var effect = trial.Effect(recipe, e, inputs, metric);
                return tuning => (target - effect(tuning)).SquaredNorm();
            }

            var (z, c) = trial.Centred(recipe.Method);
            return recipe.Method.SharesSlopes()
                ? [Squares(z.Lower, c.Lower), Squares(z.Upper, c.Upper)]
                : new[] { Squares(z.Parts(equation.Inputs), c.Part(equation.Response)) };
        })];
        return tuning =>
        {
            cancellation.ThrowIfCancellationRequested();
            return parts.Sum(part => part(tuning));
        };
    }

    /// <summary>The best power of ten, refined to an eighth of one. Of equal errors the larger λ wins.</summary>
    private static double BestLambda(Func<double, double> error)
    {
        double best = HighestPower, least = double.PositiveInfinity;
        void Try(double power)
        {
            if (power is >= LowestPower and <= HighestPower && error(Math.Pow(10, power)) is var value
                && value < least * (1 - 1e-9))
            {
                (best, least) = (power, value);
            }
        }

        for (int power = HighestPower; power >= LowestPower; power--)
        {
            Try(power);
        }
        for (double step = 0.5; step >= 0.125; step /= 2)
        {
            double centre = best;
            Try(centre + step);
            Try(centre - step);
        }
        return Math.Pow(10, best);
    }

    /// <summary>The MSE over the observed points of both limits, on the model's scale.</summary>
    private static double HeldOutError(Design design, Trial[] trials, Recipe recipe) => trials.Sum(trial =>
    {
        var predicted = trial.Predict(recipe).Select(limit => limit.ToCurves(design.Response.Variable.Smoother.Values));
        predicted.Order();
        var errors = design.Response.Observed.Zip(
            predicted, (observed, limit) => Errors.MeanSquare(observed.Rows(trial.Curves), limit));
        return (errors.Lower + errors.Upper) / 2 * trial.Curves.Length;
    }) / trials.Sum(trial => trial.Curves.Length);
}
