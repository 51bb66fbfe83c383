using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>Settles by cross-validation what the options leave open: λ, or the number of components.</summary>
internal sealed class Tuner(Design design, FitOptions options, CancellationToken cancellation)
{
    private const int HighestPower = 4;

    private Trial[] Trials => field ??= Plan();

    public Recipe Tune(LinearEstimator method, Penalty? penalty)
    {
        cancellation.ThrowIfCancellationRequested();
        var kind = penalty?.Lambda == 0 ? null : penalty?.Kind;
        var recipe = new Recipe(method, options.Estimator, kind, new double[method.System.Equations.Length]);
        for (int e = 0; e < recipe.Tuning.Length; e++)
        {
            if (recipe.UsesComponents)
            {
                recipe.Tuning[e] = Components(recipe, e);
            }
            else if (penalty is not null)
            {
                recipe.Tuning[e] = penalty.Lambda ?? BestLambda(Error(recipe, e));
            }
        }
        return recipe;
    }

    private Trial[] Plan()
    {
        if (design.Groups.Count < FoldPlan.FewestCurves)
        {
            throw new IntervalFdaException(
                $"Cross-validation needs at least {FoldPlan.FewestCurves} {design.Groups.Noun}s. " +
                "Give the method, and any penalty or components as a number.");
        }
        return Trial.For(design, hasClosedForm: !options.UsesComponents, options.Seed);
    }

    private int Components(Recipe recipe, int e)
    {
        int most = recipe.Path(design, e).Rank;
        if (options.Components is { } given)
        {
            return Math.Min(most, given);
        }
        var error = Error(recipe, e);
        return Enumerable.Range(0, most + 1).MinBy(count => error(count));
    }

    /// <summary>From the tuning to an equation's share of the held-out squared error of both limits.</summary>
    private Func<double, double> Error(Recipe recipe, int e)
    {
        var equation = recipe.System.Equations[e];
        Matrix metric = design.Metric;
        Func<double, double>[] parts = [.. Trials.SelectMany(trial =>
        {
            Func<double, double> Squares(Matrix inputs, Matrix c)
            {
                Matrix target = c.Times(metric);
                var effect = trial.Effect(recipe, e, inputs, metric);
                return tuning => (target - effect(tuning)).SquaredNorm();
            }

            var (z, c) = trial.Centred(recipe.System);
            return recipe.System.SharesSlopes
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
    private double BestLambda(Func<double, double> error)
    {
        // The least λ leaves free all that the rank rule keeps.
        int lowestPower = (int)Math.Round(Math.Log10(design.RankTolerance));
        double best = HighestPower, least = double.PositiveInfinity;
        void Try(double power)
        {
            bool isInRange = power >= lowestPower && power <= HighestPower;
            double value = isInRange ? error(Math.Pow(10, power)) : double.PositiveInfinity;
            if (value < least * (1 - 1e-9))
            {
                (best, least) = (power, value);
            }
        }

        for (int power = HighestPower; power >= lowestPower; power--)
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
}
