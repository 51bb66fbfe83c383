using IntervalFda.Bands;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Evaluations;
using IntervalFda.Model;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>Regression of one interval-valued variable on others.</summary>
public static class IntervalRegression
{
    /// <summary>Fits the response on the predictors. Curve i of every variable belongs to observation i.</summary>
    /// <param name="response">The curves, or scalar intervals, to explain.</param>
    /// <param name="predictors">One or more variables, each with its own grid.</param>
    /// <param name="options">By default the method with the lowest cross-validated error, on the CPU.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOptionException">An option is out of range, or a combination is not offered.</exception>
    /// <exception cref="IntervalFdaException">The data cannot be fitted, or a named back end cannot run.</exception>
    public static IntervalModel Fit(
        IntervalCurves response, IReadOnlyList<IntervalCurves> predictors, FitOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Checks.Data(response, predictors);
        var data = new IntervalData(response, predictors);
        var warnings = new List<string>();
        int[] slips = options?.AnyScale == true ? [] : UnitSlips.Find(data, warnings.Add);
        data = data.Without(slips);
        options = Methods.Settled(data, options ?? new());
        Checks.Options(options, [data.Response, .. data.Predictors]);
        var workload = Fitting.Workload(data, options);
        var backend = options.Cluster?.Enlist(options.Backend) ?? options.Backend;
        var job = Job.Start(backend, workload, warnings, progress, cancellation);
        bool keepsCurves = !options.Method.Takes(Abilities.Bases);
        if (keepsCurves && options.Bases.Values.Append(options.Basis).Any(basis => basis != new BasisOptions()))
        {
            job.Warn(
                $"The method {options.Method.Name()} smooths no curve, so the basis ({Opt.Basis}, {Opt.BasisSize}) " +
                "changes only the baseline of R².");
        }
        var design = new Design(data, options.Variables with { KeepsGaps = keepsCurves }, job.Engine, job.Warn);
        var state = Fitting.Run(data, options, job, run => Fitting.Fit(design, options, run));
        var model = new IntervalModel(state with { Warnings = warnings }) { LeftOut = slips };
        state.Fit.Advise(design, job.Warn);
        if (model.TrainingScore.Lower.RSquared + model.TrainingScore.Upper.RSquared < -0.2)
        {
            job.Warn($"{model.Method.Name()} fits even the training data worse than their mean does. " +
                $"Try another method ({Opt.Method:auto}).");
        }
        return model;
    }

    /// <summary>Ranks methods by their errors on curves that they were not fitted to.</summary>
    /// <param name="data">The response and its predictors.</param>
    /// <param name="options">By default every method with 95% bands, forward in time or on random splits.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOptionException">An option is out of range, or a combination is not offered.</exception>
    /// <exception cref="IntervalFdaException">The data cannot be fitted, or a named back end cannot run.</exception>
    public static Evaluation Evaluate(
        IntervalData data, EvaluationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        InvalidOptionException.ThrowIf(options?.Fit is { Checkpoint: not null } or { Cluster: not null },
            $"An evaluation takes no checkpoint or cluster. Leave it out, or give it to a single fit.");
        options = MethodComparison.Checked(data, options ?? new());
        var validation = options.Validation ?? Validation.UsualFor(data.Response);
        List<string> warnings = [];
        var rounds = validation.Plan(data, options.Fit.Seed);
        rounds = options.Fit.AnyScale ? rounds : OtherUnits.LeaveOut(rounds, data, validation, warnings.Add);
        rounds = Horizon.Reachable(rounds, data, validation, options.Horizon);
        var first = rounds.Make(0);
        warnings.AddRange(Leaks.Of(data, validation, first.Test));
        var workload = MethodComparison.Workload(data, options);
        var job = Job.Start(options.Fit.Backend, workload, warnings, progress, cancellation);
        // Faults and gaps are reported once, for the whole of the data.
        _ = new Design(data, options.Fit.Variables, job.Engine.Host, job.Warn);
        MethodComparison.RequireRoom(rounds, first, options);
        var outcomes = MethodComparison.Run(rounds, options, job);
        // Unless the test curves are new, their faults were told with the whole of the data.
        string[] told = [.. validation.HasOwnData ? warnings : warnings.DistinctBy(MethodComparison.Gist)];
        return new(validation.Name, options.Level, outcomes, rounds.Units, job.Engine.Info, told)
        {
            Horizon = options.Horizon,
            Predictors = [.. data.Predictors.Select(x => (x.Name, x.Lag?.Periods ?? 0))],
        };
    }
}
