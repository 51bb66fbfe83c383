using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Dynamic.Learning;
using IntervalFda.Estimators.Catalogue;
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
        return [.. ofDynamic, .. options.Methods is [] ? [] : OfRegressions(), .. baselines.All()];
    }

    private Forecasted OfDynamic(DynamicOptions fit)
    {
        var model = DynamicFitting.Fit(rows.Data.Before(rows.FitCutoff(round)), fit, job with { Progress = null });
        var calendar = model.Fit.Rhythm.Calendar;
        var table = new ForecastTable(Observed, calendar.Snap);
        var (cutoffs, request) = Request(BandKind.Adaptive);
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

    private IEnumerable<Forecasted> OfRegressions()
    {
        int[] days = Observed.Days()!;
        var step = new TimeStep(days.Min(), days.Max() + 1);
        var rounds = new Rounds(1, _ => curves!.Response.Table!.Reread(curves, step), LossUnits.Periods(Observed));
        var whole = (options.Fit.AnyScale ? rounds : OtherUnits.LeaveOut(rounds, curves!, Validation.Forward(), _ => { })).Make(0);
        Array.ForEach([.. whole.Warnings], job.Warn);
        var made = rows.Origins.TimeOfDay is null ? FromStarts(whole) : options.Methods!.Select(FromWithinPeriods);
        return made.Select(x => x with
        {
            Needs = "A regression needs enough of the period, of its predictors and of the periods before it" +
                (options.Horizon > 1 ? ", and an origin within the step." : "."),
        });
    }

    /// <summary>As in an evaluation of curves, which forecasts from all origins at once.</summary>
    private IEnumerable<Forecasted> FromStarts(Round whole)
    {
        bool hasCurves = whole.Curves is not [] && new Horizon(whole, options.Horizon).Paths is not [];
        var test = hasCurves ? new TestRound(whole, options, job, hasWeekBefore: false) : null;
        foreach (var method in options.Methods!)
        {
            var table = new ForecastTable(Observed, time => time);
            var made = test is null ? null : RegressionForecaster.Forecast(method, test);
            table.Take(made is null ? [] : RowsOf(made, test!.Observed), cutoff: null);
            yield return table.Result(method.Name(), made?.Kind) with { Chosen = made?.Chosen, LaterTimes = made?.LaterTimes ?? [] };
        }
    }

    /// <summary>A period that has begun is completed, so each origin takes a forecast of its own.</summary>
    private Forecasted FromWithinPeriods(Method method)
    {
        using var backend = new HostBackend(job.Engine);
        var fit = options.For(method) with { Backend = backend };
        var model = Forecasting.FitRegression(rows.Data.Before(rows.FitCutoff(round)), fit, null, job.Cancellation);
        Array.ForEach([.. model.TaggedWarnings], job.Warn);
        var kind = RegressionForecaster.BandsFor(model.State.Fit, options, job.Warn);
        var table = new ForecastTable(Observed, time => time);
        var (cutoffs, request) = Request(kind);
        foreach (var cutoff in cutoffs)
        {
            table.Take(model.SeriesModel.Forecast(rows.Data, [cutoff], request).Single().Rows, cutoff);
        }
        return table.Result(method.Name(), kind) with
        {
            Chosen = model.State.Fit.Selection?.Candidates[0],
            LaterTimes = model.State.LaterTimes(),
        };
    }

    /// <summary>The origins, ascending, and a horizon that reaches every row from its own.</summary>
    private (DateTime[] Cutoffs, ForecastRequest Request) Request(BandKind? kind)
    {
        var origins = rows.Origins;
        var farthest = Observed.Stamps!.GroupBy(x => x.Cutoff, (_, own) => own.MaxBy(x => x.Time)).ToArray();
        int reach = farthest.Max(x => origins.PeriodOf(x.Time) - origins.PeriodOf(x.Cutoff) + 1);
        double[] levels = kind is not null && options.Level is { } level ? [level] : [];
        var predict = new PredictOptions { Bands = levels is [] ? null : kind, Bounds = options.Bounds, AllowsHoles = true };
        return ([.. farthest.Select(x => x.Cutoff).Order()], new(reach, levels, predict, job.Cancellation));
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
                    RowBand[] bands = made.Bands is var (low, high) ? [new(options.Level!.Value, At(low), At(high))] : [];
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
