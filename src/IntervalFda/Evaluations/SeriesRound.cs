using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Dynamic.Learning;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>One round of a backtest of series.</summary>
/// <param name="rows">All rows.</param>
/// <param name="curves">The same as lagged curves, if a regression takes part.</param>
/// <param name="round">The rows to forecast.</param>
/// <param name="options">The methods, and what they forecast.</param>
/// <param name="job">The work.</param>
internal sealed class SeriesRound(
    BacktestRows rows, IntervalData? curves, Round round, EvaluationOptions options, Job job) : ITestRound
{
    public const string Dynamic = "dynamic";

    private readonly SeriesBaselines baselines = new(rows, round.Test.Response, rows.FitCutoff(round), options.Bounds);

    public Round Scored => round;

    public Limits<double[,]> Mean => baselines.Means;

    private IntervalCurves Observed => round.Test.Response;

    public IEnumerable<Forecasted> Forecasts()
    {
        if (Extents.Passed(Observed.Name, Observed.Values.Range(), options.Bounds) is { } passed)
        {
            job.Warn(passed);
        }
        Forecasted[] ofDynamic = options.Dynamic is { } fit ? [OfDynamic(fit)] : [];
        var ofRegressions = curves is null ? [] : new SeriesRegressions(rows, curves, round, options, job).All();
        return [.. ofDynamic, .. ofRegressions, .. baselines.All()];
    }

    private Forecasted OfDynamic(DynamicOptions fit)
    {
        var model = DynamicFitting.Fit(rows.Data.Before(rows.FitCutoff(round)), fit, job with { Progress = null });
        var table = new WantedForecasts(Observed, model.Fit.Rhythm.Calendar.Snap);
        DateTime[] cutoffs = [.. Observed.Stamps!.Select(stamp => stamp.Cutoff).Distinct().Order()];
        int reach = Observed.Stamps!.Max(stamp => rows.Origins.PeriodsBetween(stamp.Cutoff, stamp.Time)) + 1;
        var request = new ForecastRequest(reach, options.Level is { } level ? [level] : [],
            new() { Bounds = options.Bounds, AllowsHoles = true }, job.Cancellation);
        foreach (var (cutoff, forecast) in cutoffs.Zip(model.Forecast(rows.Data, cutoffs, request)))
        {
            table.Take(forecast.Rows, cutoff);
        }
        WarnOfGapsAhead();
        return table.Result(Dynamic, options.Level is null ? null : BandKind.Adaptive) with
        {
            Needs = "It needs an earlier value of the series, and a day and hour at which the series is usually open.",
        };
    }

    /// <summary>The model's own warning would also count the times ahead that have no row.</summary>
    private void WarnOfGapsAhead()
    {
        foreach (var predictor in rows.Data.Predictors)
        {
            bool IsMissing(int i)
            {
                var (own, time) = (predictor.Of(Observed.Series![i]), Observed.Stamps![i].Time);
                int place = BacktestRows.CountBefore(own, time);
                return place == own.Length || own[place].Time != time || double.IsNaN(own[place].Lower);
            }

            if (Array.FindIndex(Arrays.Indices(Observed.Count), IsMissing) is >= 0 and int first)
            {
                job.Warn($"'{predictor.Name}' is missing for some tested rows, from " +
                    $"{Phrases.Time(Observed.Stamps![first].Time)} on. The dynamic model took it as usual there.");
            }
        }
    }
}
