using IntervalFda.Bands;
using IntervalFda.Bases;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Estimators.MonteCarlo;
using IntervalFda.Inference;
using IntervalFda.Numerics;

namespace IntervalFda.Model;

/// <summary>From a design to a model.</summary>
internal static class Fitting
{
    public static ModelState Fit(Design design, FitOptions options, Job job)
    {
        var (recipe, selection) = Tuner.Choose(design, options, job.Cancellation);
        double fitShare = options.Bootstrap == 0 ? 1 : recipe.Method != Method.Mcm ? 0
            : options.MostResamples / (options.MostResamples +
                (double)options.Bootstrap * Math.Min(options.MostResamples, Bootstrap.MostResamples));
        var (estimate, resampling) = recipe.Method == Method.Mcm
            ? MonteCarloEstimator.Fit(design, recipe, options, job.Stage(0, fitShare))
            : (OneShot.Fit(design, recipe, job.Cancellation), null);
        var fitted = estimate.Predict(design.Data.Z);
        if (!double.IsFinite(fitted.Lower.SquaredNorm() + fitted.Upper.SquaredNorm()))
        {
            throw new IntervalFdaException("The fit overflows. Rescale the data to ordinary magnitudes.");
        }

        int columns = design.Predictors.Sum(predictor => predictor.Variable.Basis.Size);
        var plain = recipe with { Estimator = Estimator.LeastSquares, Penalty = null };
        ModelEquation[] equations = [.. OneShot.Residuals(design, estimate).Select((residuals, e) => new ModelEquation(
            recipe, e, columns, resampling?.LowestRank ?? design.Path(plain, e).Rank,
            residuals.TransposeTimes(residuals) * (1.0 / design.Count)))];
        Overfitting.WarnIfWild(design, recipe, job.Warn);
        var bootstrap = options.Bootstrap == 0 ? null
            : Bootstrap.Run(design, recipe, options, resampling?.Resamples ?? 0, job.Stage(fitShare, 1));
        job.Progress?.Invoke(1);

        // The caller may dispose its back end before the held-out predictions are wanted.
        int threads = job.Engine.Threads;
        Limits<Matrix>? heldOut = null;
        return new()
        {
            Response = design.Response.Variable,
            Predictors = Array.ConvertAll(design.Predictors, predictor => predictor.Variable),
            Recipe = recipe,
            Estimate = estimate,
            Equations = equations,
            Observed = design.Response.Observed,
            Fitted = fitted,
            Mean = design.Means.C,
            HeldOut = cancellation =>
            {
                lock (design)
                {
                    return heldOut ??= ConformalBands.HeldOut(
                        design, recipe, options, Job.Start(Backend.Cpu(threads), default, [], null, cancellation));
                }
            },
            Seed = options.Seed,
            Backend = job.Engine.Info,
            MonteCarlo = resampling,
            Bootstrap = bootstrap,
            Selection = selection,
            Metadata = new Dictionary<string, string>(options.Metadata),
        };
    }

    /// <summary>The same recipe on other rows.</summary>
    public static Estimate Refit(Design design, Recipe recipe, ulong seed, int resamples, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        return recipe.Method == Method.Mcm
            ? MonteCarloEstimator.Refit(design, recipe, seed, resamples, job.Engine, job.Cancellation)
            : OneShot.Fit(design, recipe, job.Cancellation);
    }

    /// <summary>Known before the bases are, so an automatic size counts as the default.</summary>
    public static Workload Workload(IntervalData data, FitOptions options)
    {
        int Size(IntervalCurves x) => Math.Min(
            options.Bases.GetValueOrDefault(x.Name, options.Basis).Size ?? BasisChoice.DefaultSize, x.Times.Length);
        var (response, predictors) = data;
        // A tolerance usually stops far short of its limit.
        double resamples = Math.Min(options.MostResamples, 0.1 / Math.Pow(options.Tolerance ?? 0, 2));
        int points = response.Times.Length + predictors.Sum(x => x.Times.Length);
        return options.Method != Method.Mcm ? default
            : Compute.Workload.OfResamples(resamples, response.Count, points, predictors.Sum(Size), Size(response));
    }
}
