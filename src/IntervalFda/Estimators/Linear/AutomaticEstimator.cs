using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Estimators.Linear;

/// <summary>Fits the contender and penalty with the lowest cross-validated error on the training data.</summary>
internal sealed class AutomaticEstimator(MethodTraits traits, LinearEstimator[] contenders) : IEstimator
{
    public MethodTraits Traits => traits;

    public Workload Workload(IntervalData data, FitOptions options) => default;

    public double ShareBeforeBootstrap(FitOptions options) => 0;

    public MethodFit Fit(Design design, FitOptions options, Job job)
    {
        var tuner = new Tuner(design, options, job.Cancellation);
        Penalty?[] penalties = options.Penalty is { } wanted ? [wanted] : [null, Penalty.Auto];
        var ranked = (
            from penalty in penalties
            from method in contenders
            let recipe = tuner.Tune(method, penalty)
            let mse = tuner.HeldOutError(recipe)
            orderby mse
            select (Recipe: recipe, Candidate: new Candidate(method.Traits.Method, recipe.Penalty, recipe.Tuning, mse)))
            .ToArray();
        var best = ranked[0].Recipe;
        var selection = new Selection(tuner.Validation, Array.ConvertAll(ranked, tried => tried.Candidate));
        return best.Method.Fit(design, best, options, job) with { Selection = selection };
    }

    /// <summary>A file names the method that was chosen, never this one.</summary>
    public MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves) =>
        throw file.Invalid("its method");
}
