using IntervalFda.Assembling;
using IntervalFda.Compute.Runs;
using IntervalFda.Dynamic.Learning;
using IntervalFda.Evaluations;
using IntervalFda.Model;
using IntervalFda.TimeSeries;

namespace IntervalFda;

/// <summary>Models of dated series.</summary>
public static class Forecasting
{
    /// <summary>Fits the dynamic model, which needs no predictor, period or lag.</summary>
    /// <param name="data">The series, and what may help to forecast them.</param>
    /// <param name="options">By default it chooses logs and a bound at 0 itself.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOptionException">An option is out of range.</exception>
    /// <exception cref="IntervalFdaException">The series are too short, or have no regular step.</exception>
    public static DynamicModel Fit(
        SeriesData data, DynamicOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        Checks.Bounds(options?.Bounds);
        List<string> warnings = [];
        var job = Job.Start(Backend.Cpu(options?.Threads), default, warnings, progress, cancellation);
        return new(DynamicFitting.Fit(data, options ?? new(), job) with { Warnings = warnings });
    }

    /// <summary>Fits a regression on curves, in which each period is regressed on those before it.</summary>
    /// <param name="data">The series, with their period and lags.</param>
    /// <param name="options">By default the method with the lowest error forward in time, on the CPU.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOptionException">An option is out of range, or a combination is not offered.</exception>
    /// <exception cref="IntervalFdaException">The data cannot be fitted, or a named back end cannot run.</exception>
    public static IntervalModel FitRegression(
        SeriesData data, FitOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var log = new ReadLog(cancellation);
        var curves = SeriesCutter.Training(data, log);
        var model = IntervalRegression.Fit(curves.Response!, curves.Predictors, options, progress, cancellation);
        var state = model.State with { Warnings = [.. log.Warnings, .. model.TaggedWarnings] };
        return new(state) { LeftOut = model.LeftOut };
    }

    /// <summary>Ranks methods and baselines by their forecasts of later rows, all on the same rows.</summary>
    /// <param name="data">The series, and what may help to forecast them.</param>
    /// <param name="options">By default the dynamic model with 95% bands, one period ahead, in 4 steps.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOptionException">An option is out of range, or a combination is not offered.</exception>
    /// <exception cref="IntervalFdaException">The data cannot be fitted, or a named back end cannot run.</exception>
    public static Evaluation Evaluate(
        SeriesData data, EvaluationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return SeriesBacktest.Run(data, options ?? new(), progress, cancellation);
    }
}
