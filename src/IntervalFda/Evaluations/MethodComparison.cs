using System.Text.RegularExpressions;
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
        InvalidOptionException.ThrowIf(methods.Length == 0,
            $"There is no method to evaluate. Give one ({Opt.Method}).");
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
            "The held-out predictions", $"Compare fewer methods ({Opt.Method}), or on fewer splits ({Opt.Splits}).");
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
            var test = new TestRound(round, own, inner with { Warn = warnings.Add }, rounds.HasWeekBefore);
            return new(Compare(test, rounds.Units), test.Scored.Dates(), warnings);
        }

        RoundResult[] results = [.. job.Each(rounds.Count, Play).OfType<RoundResult>()];
        if (results.Length == 0)
        {
            throw new IntervalFdaException("No step has a curve that its training data can predict, since the times " +
                $"or the days of the series change. Begin the steps after that change ({Opt.From}).");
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

    private static Outcome[] Compare(TestRound round, LossUnits units)
    {
        var (observed, options) = (round.Observed, round.Options);
        Outcome? Try(IForecaster forecaster)
        {
            if (forecaster.Forecast(round) is not { } made)
            {
                return null;
            }
            var score = Score.Of(observed.Times, observed.Values, made.Curves, round.Mean, made.Bands, options.Level);
            return new(forecaster.Name, score, units.Losses(round.Scored, made.Curves))
            {
                Bands = made.Kind,
                Chosen = made.Chosen,
                LaterTimes = made.LaterTimes,
                Prediction = options.KeepPredictions
                    ? new(round.Scored.Curves, observed, made.Curves, made.Bands)
                    : null,
            };
        }

        if (Extents.Passed(observed.Name, observed.Values.Range(), round.Bounds) is { } passed)
        {
            round.Job.Warn(passed);
        }
        return [.. TryEach(options, Try, round.Job.Warn), .. Baselines.All.Select(Try).OfType<Outcome>()];
    }

    /// <summary>A refusal ends the evaluation if its method was named, or if no method is left.</summary>
    private static List<Outcome> TryEach(
        EvaluationOptions options, Func<IForecaster, Outcome?> attempt, Action<string> warn)
    {
        List<Outcome> outcomes = [];
        List<(string Method, IntervalFdaException Reason)> refusals = [];
        foreach (var forecaster in options.Methods!.Select(options.ForecasterOf))
        {
            try
            {
                outcomes.Add(attempt(forecaster)!);
            }
            catch (IntervalFdaException refusal) when (options.TriesAll)
            {
                refusals.Add((forecaster.Name, refusal));
            }
        }
        foreach (var alike in refusals.GroupBy(refusal => refusal.Reason.Tagged(), refusal => refusal.Method))
        {
            warn($"The comparison leaves out {string.Join(", ", alike)}. {alike.Key}");
        }
        return outcomes is [] ? throw refusals[0].Reason : outcomes;
    }
}
