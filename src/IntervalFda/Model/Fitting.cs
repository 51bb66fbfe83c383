using IntervalFda.Compute;
using IntervalFda.Compute.Reference;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Inference;
using IntervalFda.Model.Storage;

namespace IntervalFda.Model;

/// <summary>From a design to a model.</summary>
internal static class Fitting
{
    public static ModelState Fit(Design design, FitOptions options, Job job)
    {
        var estimator = Methods.Of(options.Method);
        bool hasBootstrap = options.Bootstrap > 0;
        double share = hasBootstrap ? 0.5 : 1;
        if (!estimator.Traits.Takes(Abilities.Terms))
        {
            // The bases tell the least size of a linear fit, so a refusal need not wait for its resamples.
            double columns = design.Blocks.Sum(m => design.Predictors[m].Variable.Basis.Size);
            WildBootstrap.RequireRoom(options.Bootstrap, columns * design.Response.Variable.Basis.Size);
        }
        var fit = estimator.Fit(design, options, job.Stage(0, share));
        fit = WithSource(fit, design);
        var bootstrap = hasBootstrap ? Bootstrap.Run(design, fit, options, job.Stage(share, 1)) : null;
        job.Progress?.Invoke(1);
        return new(fit, options.Seed, job.Info, new Dictionary<string, string>(options.Metadata))
        {
            KeepsData = options.KeepData,
            Bootstrap = bootstrap,
            Extents = Extents.Of(design.Source),
            Recipe = CurveRecipe.Of(design.Source),
        };
    }

    public static Workload Workload(IntervalData data, FitOptions options) =>
        Methods.Of(options.Method).Workload(data, options);

    /// <summary>Does a fit's work with the checkpoint and the cluster that its options name, if any.</summary>
    public static T Run<T>(IntervalData data, FitOptions options, Job job, Func<Job, T> work)
    {
        if (options is { Checkpoint: null, Cluster: null })
        {
            return work(job);
        }
        var fingerprint = Fingerprints.Of(data, options);
        T Do() => LongRun.Do(job, fingerprint, options.Checkpoint, options.Cluster?.Communicator, work);
        return options.Cluster is { } cluster ? cluster.Together(fingerprint, job, Do) : Do();
    }

    /// <summary>What an MCM fit would hand to its engine.</summary>
    public static ResamplingProblem Problem(
        IntervalCurves response, IReadOnlyList<IntervalCurves> predictors, FitOptions options)
    {
        Checks.Data(response, predictors);
        Checks.Options(options, [response, .. predictors]);
        var design = new Design(new(response, predictors), options.Variables, new MathNetEngine(), _ => { });
        return Methods.Mcm.Problem(design, options);
    }

    private static MethodFit WithSource(MethodFit fit, Design design)
    {
        var training = fit.Training! with
        {
            Ids = design.Source.Response.Ids,
            Predictors = design.Source.Predictors,
            Steadier = new(cancellation => SteadierFit.For(fit, design, cancellation)),
        };
        return (fit with { Training = training }).With(History.Of(design.Source, fit.Frame.Response));
    }
}
