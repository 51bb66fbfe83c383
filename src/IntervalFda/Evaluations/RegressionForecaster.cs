using IntervalFda.Bands;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Forecasts;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>A regression on curves. It reaches later periods by recursion, from all origins at once.</summary>
internal static class RegressionForecaster
{
    public static Forecasted Forecast(Method method, TestRound round)
    {
        var ((train, test, _), options, job) = (round.Whole, round.Options, round.Job);
        Checks.Options(options.For(method), [train.Response, .. train.Predictors]);
        var model = Fitting.Fit(round.Design, options.For(method), job);
        var kind = BandsFor(model.Fit, options, job.Warn);
        using var backend = new HostBackend(job.Engine);
        var predict = new PredictOptions
        {
            Bands = kind,
            Simultaneous = kind is not null && options.Simultaneous,
            Times = round.Observed.Times,
            Observed = test.Response,
            Bounds = round.Bounds,
            Backend = backend,
            AllowsHoles = true,
        };
        double? level = kind is null ? null : options.Level;
        var next = new Prediction(model, test.Predictors, level, predict, null, job.Cancellation);
        Array.ForEach([.. next.TaggedWarnings], job.Warn);
        var (curves, bands) =
            options.Horizon == 1 ? (next.Curves.Values, next.Edges) : Later(round, model, next, predict);
        return new(method.Name(), curves, bands, kind)
        {
            Chosen = model.Fit.Selection?.Candidates[0],
            LaterTimes = model.LaterTimes(),
        };
    }

    /// <summary>The forecasts at the horizon, from each test curve's prediction one period ahead.</summary>
    private static (Limits<double[,]>, Limits<BandEdges>?) Later(
        TestRound round, ModelState model, Prediction next, PredictOptions options)
    {
        var (response, grid) = (model.Frame.Response, next.Curves.Times);
        if (!grid.SequenceEqual(response.Grid))
        {
            throw new IntervalFdaException(
                $"A horizon ({Opt.Horizon}) needs test curves at the training curves' times.");
        }
        Limits<double[,]> Delivered(Limits<double[,]> limits) =>
            Prediction.Deliver(response, grid, limits, null, options).Values;

        int[] origins = round.Horizon.Origins;
        var ahead = new RecursiveForecast(model.Fit, model.ForecastErrors, round.Whole.Test.Predictors,
            round.Horizon.Paths, next.Modelled.Rows(origins), begun: null, round.Job);
        var ofFirst = next.ModelledEdges?.Select(band => band.Rows(origins));
        var bands = ofFirst is null ? null : ahead.Band(round.Options.Horizon - 1, ofFirst, next.BandScales!);
        var edges = bands?.Select(band => Delivered(band.AsLimits()));
        return (Delivered(ahead.Steps[^1]), edges?.Select(band => new BandEdges(band.Lower, band.Upper)));
    }

    /// <summary>
    /// The kind that is asked for, for the fits that it is meant for, and for the others their usual kind.
    /// </summary>
    public static BandKind? BandsFor(MethodFit fit, EvaluationOptions options, Action<string> warn)
    {
        if (options.Level is not { } level)
        {
            return null;
        }
        var asked = options.Bands is { } kind ? BandMakers.Of(kind) : null;
        var maker = asked?.IsMeantFor(fit) == true ? asked : BandMakers.UsualFor(fit, options.Simultaneous);
        if (options.OnlyAskedBands && maker != asked)
        {
            return null;
        }
        if (maker.Objection(fit, level) is { } objection)
        {
            warn($"{char.ToUpperInvariant(maker.Title[0])}{maker.Title[1..]} bands are left out. {objection.Tagged()}");
            return null;
        }
        return maker.Kind;
    }
}
