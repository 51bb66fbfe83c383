using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Forecasts;
using IntervalFda.Model;
using IntervalFda.TimeSeries;

namespace IntervalFda.Evaluations;

/// <summary>Lagged regressions on curves, as forecasters of the rows of a round of series.</summary>
/// <param name="rows">All rows.</param>
/// <param name="curves">The same as lagged curves.</param>
/// <param name="round">The rows to forecast.</param>
/// <param name="options">The methods, and what they forecast.</param>
/// <param name="job">The work.</param>
internal sealed class SeriesRegressions(
    BacktestRows rows, IntervalData curves, Round round, EvaluationOptions options, Job job)
{
    private IntervalCurves Observed => round.Test.Response;

    public IEnumerable<Forecasted> All()
    {
        string needs = "A regression needs enough of the period, of its predictors and of the periods before it" +
            (options.Horizon > 1 ? ", and an origin within the step." : ".");
        var made = rows.Origins.TimeOfDay is null ? FromStarts() : options.Methods!.Select(FromWithinPeriods);
        return made.Select(forecasts => forecasts with { Needs = needs });
    }

    /// <summary>As in an evaluation of curves, which forecasts from all origins at once.</summary>
    private IEnumerable<Forecasted> FromStarts()
    {
        int[] days = Observed.Days()!;
        var step = new TimeStep(days.Min(), days.Max() + 1);
        var rounds = new Rounds(1, _ => curves.Response.Table!.Reread(curves, step), LossUnits.Periods(Observed));
        rounds = options.Fit.AnyScale ? rounds : OtherUnits.LeaveOut(rounds, curves, Validation.Forward(), _ => { });
        var whole = rounds.Make(0);
        Array.ForEach([.. whole.Warnings], job.Warn);
        bool hasCurves = whole.Curves is not [] && new Horizon(whole, options.Horizon).Paths is not [];
        var test = hasCurves ? new TestRound(whole, options, job, hasWeekBefore: false) : null;
        foreach (var method in options.Methods!)
        {
            var table = new WantedForecasts(Observed, time => time);
            var made = test is null ? null : RegressionForecaster.Forecast(method, test);
            table.Take(made is null ? [] : RowsOf(made, test!.Observed), cutoff: null);
            yield return table.Result(method.Name(), made?.Kind) with
            {
                Chosen = made?.Chosen,
                LaterTimes = made?.LaterTimes ?? [],
            };
        }
    }

    /// <summary>A period that has begun is completed first, so each origin takes a forecast of its own.</summary>
    private Forecasted FromWithinPeriods(Method method)
    {
        using var backend = new HostBackend(job.Engine);
        var cut = SeriesCutter.Training(rows.Data.Before(rows.FitCutoff(round)), new(job.Cancellation));
        var training = new IntervalData(cut.Response!, cut.Predictors);
        training = training.Without(options.Fit.AnyScale ? [] : UnitSlips.Find(training, job.Warn));
        var design = new Design(training, options.Fit.Variables, job.Engine.Host, _ => { });
        var model = Fitting.Fit(design, options.For(method), job);
        var kind = RegressionForecaster.BandsFor(model.Fit, options, job.Warn);
        var predict =
            new PredictOptions { Bands = kind, Bounds = options.Bounds, Backend = backend, AllowsHoles = true };
        var request = new ForecastRequest(1, kind is null ? [] : [options.Level!.Value], predict, job.Cancellation);
        var table = new WantedForecasts(Observed, time => time);
        var origins = Observed.Stamps!.Where(stamp => stamp.Known > 0).ToLookup(stamp => stamp.Cutoff);
        var recursion = new PeriodRecursion(model);
        List<IntervalFdaException> refusals = [];
        foreach (var stamps in origins)
        {
            // It starts from the last value. A gap before that is bridged for one period only.
            int reach = stamps.Max(stamp => Math.Min(rows.Origins.PeriodsBetween(stamp.Origin, stamp.Time),
                rows.Origins.PeriodsBetween(stamp.Cutoff, stamp.Time) + 1));
            try
            {
                var forecast = recursion.Forecast(rows.Data, [stamps.Key], request with { Horizon = reach });
                table.Take(forecast.Single().Rows, stamps.Key);
            }
            catch (IntervalFdaException refusal)
            {
                // A gap in a predictor costs that origin's rows, and the scores tell of them.
                refusals.Add(refusal);
            }
        }
        return refusals is [var first, ..] && refusals.Count == origins.Count
            ? throw first
            : table.Result(method.Name(), kind) with
            {
                Chosen = model.Fit.Selection?.Candidates[0],
                LaterTimes = model.LaterTimes(),
            };
    }

    private IEnumerable<ForecastRow> RowsOf(Forecasted made, IntervalCurves wanted)
    {
        var periods = wanted.Cutting();
        for (int i = 0; i < wanted.Count; i++)
        {
            for (int j = 0; j < wanted.Times.Length; j++)
            {
                if (!double.IsNaN(wanted.Lower[i, j]) && TimeOf(periods, wanted, i, j) is { } time)
                {
                    (double, double) At(BandEdges band) => (band.Low[i, j], band.High[i, j]);
                    RowBand[] bands =
                        made.Bands is var (low, high) ? [new(options.Level!.Value, At(low), At(high))] : [];
                    var (lower, upper) = (made.Curves.Lower[i, j], made.Curves.Upper[i, j]);
                    yield return new(wanted.Series?[i] ?? "", time, default, options.Horizon, lower, upper, bands);
                }
            }
        }
    }

    /// <summary>A period with one value has no grid, so its time is that of the row.</summary>
    private DateTime? TimeOf(PeriodCalendar periods, IntervalCurves wanted, int i, int j)
    {
        var time = periods.TimeOf(wanted.Periods![i], wanted.IsScalar ? null : wanted.Times[j]);
        var own = rows.Values[wanted.Series?[i] ?? ""];
        return wanted.IsScalar ? own[BacktestRows.CountBefore(own, time!.Value)].Time : time;
    }
}
