using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>All that forecasts need of the training data.</summary>
internal sealed record ForecastErrors(Completion Completion, Deferred<ErrorGrowth> Growth)
{
    /// <param name="fit">The model, with its training data.</param>
    /// <param name="predictors">Any that the model takes. Each series' last row is used.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ForecastErrors Of(
        MethodFit fit, IReadOnlyList<IntervalCurves> predictors, CancellationToken cancellation)
    {
        var training = fit.Training!;
        int[] lastRows = Array.ConvertAll(predictors.Labelled().InTimeBySeries(), series => series[^1]);
        var backtest = new HorizonBacktest(fit, [.. predictors.Select(x => x.Subset(lastRows))]);
        var completion = Completion.Of(training.Errors(training.HeldOut.Get(cancellation)));
        return new(completion, new(later => backtest.Run(Job.OnCpu(null, later))));
    }

    public static ForecastErrors Read(FieldReader file, int points) =>
        new(Completion.Read(file, points), new(ErrorGrowth.Read(file, points)));

    public void Write(FieldWriter file)
    {
        Completion.Write(file);
        Growth.Get().Write(file);
    }
}
