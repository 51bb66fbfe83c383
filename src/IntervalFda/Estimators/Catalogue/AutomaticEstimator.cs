using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Additive;
using IntervalFda.Estimators.Linear;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Catalogue;

/// <summary>Fits the method and penalty with the lowest error on the same folds of the training data.</summary>
internal sealed class AutomaticEstimator(MethodTraits traits) : IEstimator
{
    /// <summary>
    /// A linear method's time grows with the cube of its columns. Past this many it leaves the field to the additive
    /// model, which is made for factors of many levels.
    /// </summary>
    private const int MostColumnsBesideAdditive = 400;

    /// <summary>The shares of the progress at which the additive model, and then the comparison, are done.</summary>
    private const double AdditiveDone = 0.7, ComparisonDone = 0.9;

    public MethodTraits Traits => traits;

    public Workload Workload(IntervalData data, FitOptions options) => default;

    public MethodFit Fit(Design design, FitOptions options, Job job)
    {
        var plan = FoldPlan.For(design);
        var methods = Methods.Contenders(design.Source, options);
        LinearEstimator[] linear = [.. methods.OfType<LinearEstimator>()];
        linear = options.Bootstrap > 0 ? WithIntervals(linear, design) : linear;
        List<Contender> contenders = [];
        if (methods.OfType<AdditiveEstimator>().FirstOrDefault() is { } additive)
        {
            int columns = design.Predictors.Sum(predictor => predictor.Variable.Basis.Size);
            linear = Array.FindAll(
                linear, method => columns * method.System.Equations[0].Inputs.Length <= MostColumnsBesideAdditive);
            try
            {
                contenders.Add(Try(additive, design, plan, options, job.Stage(0, AdditiveDone)));
            }
            catch (IntervalFdaException refusal) when (linear.Length > 0)
            {
                job.Warn($"The method {additive.Traits.Name} is not compared. {refusal.Tagged()}");
            }
        }
        // Of equal errors the first wins, and a linear fit is the simpler one.
        contenders.InsertRange(0, Try(linear, design, plan, options, job.Stage(AdditiveDone, ComparisonDone)));

        Contender[] ranked = [.. contenders.OrderBy(contender => contender.Errors.Mse)];
        // Where centres are noisy, a method that misses the widths can have the lowest error by chance.
        ranked = ranked[Math.Max(0, Array.FindIndex(ranked, x => !ErrorSums.IsOff(x.Errors.WidthRatio)))..];
        Candidate[] candidates = Array.ConvertAll(ranked, x => new Candidate(x.Method, x.Penalty, x.Errors.Mse));
        return ranked[0].Fit(job.Stage(ComparisonDone, 1)) with { Selection = new(plan.Name, candidates) };
    }

    /// <summary>A file names the method that was chosen, never this one.</summary>
    public MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves) =>
        throw file.Invalid("its method");

    /// <summary>Those that leave enough curves beyond their columns to judge an error by, if any do.</summary>
    private static LinearEstimator[] WithIntervals(LinearEstimator[] methods, Design design)
    {
        const int SpareCurves = 10;
        var roomy = Array.FindAll(methods, method => method.System.Columns(design) + SpareCurves <= design.Count);
        return roomy.Length > 0 ? roomy : methods;
    }

    /// <summary>Its warnings wait until it is chosen.</summary>
    private static Contender Try(AdditiveEstimator method, Design design, FoldPlan plan, FitOptions options, Job job)
    {
        List<string> warnings = [];
        var fit = (AdditiveFit)method.Fit(design, options, job with { Warn = warnings.Add });
        int[] tested = [.. plan.Tested.SelectMany(fold => plan.Folds[fold])];
        var errors = ErrorSums.Of(design.Response.Observed.Rows(tested), fit.Validated!.Rows(tested));
        return new(method.Traits.Method, Penalty: null, errors, chosen =>
        {
            warnings.ForEach(chosen.Warn);
            return fit;
        });
    }

    private static IEnumerable<Contender> Try(
        LinearEstimator[] methods, Design design, FoldPlan plan, FitOptions options, Job job)
    {
        if (methods.Length == 0)
        {
            return [];
        }
        var tuner = new Tuner(design, options, job.Cancellation);
        bool triesPenalty = options is { Penalty: null, Estimator: Estimator.LeastSquares };
        Penalty?[] penalties = triesPenalty ? [null, Penalty.Auto] : [options.Penalty];
        Recipe[] recipes = [.. from penalty in penalties from method in methods select tuner.Tune(method, penalty)];
        var errors = new ErrorSums[recipes.Length];
        foreach (var (done, (train, test)) in plan.Tested.Select(plan.Split).Index())
        {
            var (training, z) = (design.Subset(train), design.Take(test).Z);
            var observed = design.Response.Observed.Rows(test);
            foreach (var (n, recipe) in recipes.Index())
            {
                job.Cancellation.ThrowIfCancellationRequested();
                var coefficients = recipe.Method.Sketch(training, recipe, job).Predict(z);
                var predicted = coefficients.Select(limit => limit.ToCurves(design.Response.Variable.Smoother.Values));
                errors[n] += ErrorSums.Of(observed, predicted);
            }
            job.Progress?.Invoke((done + 1.0) / plan.Tested.Length);
        }
        return recipes.Zip(errors, (recipe, error) => new Contender(
            recipe.Method.Traits.Method, recipe.Penalty, error,
            chosen => recipe.Method.Fit(design, recipe, options, chosen)));
    }

    private sealed record Contender(Method Method, PenaltyKind? Penalty, ErrorSums Errors, Func<Job, MethodFit> Fit);
}
