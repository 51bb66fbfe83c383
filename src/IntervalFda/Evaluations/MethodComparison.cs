using System.Text.RegularExpressions;
using IntervalFda.Bands;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Model;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>Fits every method in every round, and scores it on that round's test curves.</summary>
internal static partial class MethodComparison
{
    /// <summary>The options with their methods settled and checked.</summary>
    public static EvaluationOptions Checked(IntervalData data, EvaluationOptions options)
    {
        Checks.Data(data.Response, data.Predictors);
        IntervalCurves[] variables = [data.Response, .. data.Predictors];
        Method[] methods = [.. options.Methods?.Distinct() ?? Offered(variables)];
        InvalidOptionException.ThrowIf(methods.Length == 0, $"There is no method to evaluate. Give one (--method).");
        options = options with { Methods = methods, TriesAll = options.Methods is null };
        // Of unnamed methods, one that cannot take the options or the data is left out when its turn comes.
        foreach (var method in options.TriesAll ? [Method.Auto] : methods)
        {
            Checks.Options(options.For(method), variables);
        }
        Checks.Bands(options.Level, options.Bands, options.Simultaneous);
        Checks.Bounds(options.Bounds);
        Checks.Horizon(options.Horizon);
        return options;
    }

    /// <summary>Refuses to keep more predictions than the memory holds.</summary>
    public static void RequireRoom(Rounds rounds, Round first, EvaluationOptions options)
    {
        const int PerMethod = 6, OfBaselinesAndObserved = 10;
        double kept = Enumerable.Range(0, rounds.Count).Count(options.Keeps);
        double points = kept * first.Test.Response.Lower.Length;
        Capacity.Require(points * (PerMethod * options.Methods!.Count + OfBaselinesAndObserved),
            "The held-out predictions", "Compare fewer methods (--method), or on fewer splits (--splits).");
    }

    /// <summary>That of one round: a device takes them one by one, so it must repay its start-up on one.</summary>
    public static Workload Workload(IntervalData data, EvaluationOptions options) => options.Methods!
        .Select(method => Methods.Of(method).Workload(data, options.For(method))).MaxBy(work => work.MultiplyAdds);

    /// <summary>
    /// The rounds that have something to test. The first to give a warning speaks for all, or it would come
    /// once a round with other counts.
    /// </summary>
    public static RoundResult[] Run(Rounds rounds, EvaluationOptions options, Job job)
    {
        RoundResult? Play(int number, Job inner)
        {
            var round = rounds.Make(number);
            if (round.Curves.Length == 0)
            {
                return null;
            }
            // With one seed for all, every round would repeat the same Monte Carlo error.
            var fit = options.Fit with { Seed = options.Fit.Seed + ((ulong)number << 32) };
            List<string> warnings = [.. round.Warnings];
            var own = options with { Fit = fit, KeepPredictions = options.Keeps(number) };
            var outcomes = Compare(round, rounds, own, inner with { Warn = warnings.Add });
            return new(outcomes, new Horizon(round, options.Horizon).Scored().Dates(), warnings);
        }

        RoundResult[] results = [.. job.Each(rounds.Count, Play).OfType<RoundResult>()];
        if (results.Length == 0)
        {
            throw new IntervalFdaException("No step has a curve that its training data can predict, since the times " +
                "or the days of the series change. Begin the steps after that change (--from).");
        }
        long points = results.Sum(result => (long)result.Outcomes[0].Score.Lower.Counts.Points);
        var ofRounds = results.SelectMany(result => result.Warnings).DistinctBy(Gist);
        foreach (string warning in Leaks.Unscored(rounds, points).Concat(ofRounds))
        {
            job.Warn(warning);
        }
        return results;
    }

    public static string Gist(string warning) => Particulars().Replace(warning, "");

    /// <summary>
    /// Numbers, plurals and lists in brackets. The name of a method or a variable is part of the gist.
    /// </summary>
    [GeneratedRegex(@"\b\d[\d,.]*|s\b|\('.*?\)")]
    private static partial Regex Particulars();

    private static IEnumerable<Method> Offered(IntervalCurves[] variables)
    {
        var needed = variables.All(variable => variable.IsScalar) ? Abilities.None : Abilities.Curves;
        return Methods.All.Select(estimator => estimator.Traits.Method).Where(method => method.Takes(needed));
    }

    private static Outcome[] Compare(Round whole, Rounds rounds, EvaluationOptions options, Job job)
    {
        var horizon = new Horizon(whole, options.Horizon);
        var round = horizon.Scored();
        var (train, test, _) = round;
        var design = new Design(train, options.Fit.Variables, job.Engine.Host, _ => { });
        var observed = test.Response;
        var mean = design.Frame.MeanCurves(observed.Times);
        var bounds = options.Bounds ?? Extents.Of(train).Bounds;
        using var backend = new HostBackend(job.Engine);

        Outcome Scored(string name, Limits<double[,]> predicted, Limits<BandEdges>? bands)
        {
            var score = Score.Of(observed.Times, observed.Values, predicted, mean, bands, options.Level);
            return new(name, score, rounds.Units.Losses(round, predicted))
            {
                Prediction = options.KeepPredictions ? new(round.Curves, observed, predicted, bands) : null,
            };
        }

        Outcome Try(Method method)
        {
            Checks.Options(options.For(method), [train.Response, .. train.Predictors]);
            var model = Fitting.Fit(design, options.For(method), job);
            var kind = BandsFor(model.Fit, options, job.Warn);
            var predict = new PredictOptions
            {
                Bands = kind,
                Simultaneous = kind is not null && options.Simultaneous,
                Times = observed.Times,
                Observed = whole.Test.Response,
                Bounds = bounds,
                Backend = backend,
                AllowsHoles = true,
            };
            double? level = kind is null ? null : options.Level;
            var prediction = new Prediction(model, whole.Test.Predictors, level, predict, null, job.Cancellation);
            foreach (string warning in prediction.Warnings)
            {
                job.Warn(warning);
            }
            var (curves, bands) = horizon.Forecast(model, prediction, predict, job);
            var outcome = Scored(method.Name(), curves, bands);
            var chosen = model.Fit.Selection?.Candidates[0];
            return outcome with { Bands = kind, Chosen = chosen, LaterTimes = model.LaterTimes() };
        }

        var weekBefore = rounds.HasWeekBefore && observed.Dates is not null
            ? WeekBefore.Predict(whole, observed, horizon.Origins)
            : null;
        var baselines = Baselines.Of(design, test, weekBefore)
            .Select(each => Scored(each.Name, each.Predicted.Within(bounds), null));
        if (Extents.Passed(observed.Name, observed.Values.Range(), bounds) is { } passed)
        {
            job.Warn(passed);
        }
        return [.. TryEach(options, Try, job.Warn), .. baselines];
    }

    /// <summary>A refusal ends the evaluation if its method was named, or if no method is left.</summary>
    private static List<Outcome> TryEach(EvaluationOptions options, Func<Method, Outcome> attempt, Action<string> warn)
    {
        List<Outcome> outcomes = [];
        List<(string Method, IntervalFdaException Reason)> refusals = [];
        foreach (var method in options.Methods!)
        {
            try
            {
                outcomes.Add(attempt(method));
            }
            catch (IntervalFdaException refusal) when (options.TriesAll)
            {
                refusals.Add((method.Name(), refusal));
            }
        }
        foreach (var alike in refusals.GroupBy(refusal => refusal.Reason.Message, refusal => refusal.Method))
        {
            warn($"The comparison leaves out {string.Join(", ", alike)}. {alike.Key}");
        }
        return outcomes is [] ? throw refusals[0].Reason : outcomes;
    }

    /// <summary>
    /// The kind that is asked for, for the fits that it is meant for, and for the others their usual kind.
    /// </summary>
    private static BandKind? BandsFor(MethodFit fit, EvaluationOptions options, Action<string> warn)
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
            warn($"{char.ToUpperInvariant(maker.Title[0])}{maker.Title[1..]} bands are left out. {objection.Message}");
            return null;
        }
        return maker.Kind;
    }
}
