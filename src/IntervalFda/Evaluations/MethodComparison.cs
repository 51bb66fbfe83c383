using System.Text.RegularExpressions;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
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
        OwnPredictions.Check(options.Compare, methods.Select(method => method.Name()), ofSeries: false);
        InvalidOptionException.ThrowIf(options is { Origin: not null } or { Dynamic: not null },
            $"The dynamic model and a time of day to forecast from ({Opt.Origin}) are for dated series, not curves.");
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

    /// <summary>For rounds of curves.</summary>
    public static RoundResult[] Run(Rounds rounds, EvaluationOptions options, Job job) =>
        Run(rounds, options, job, (round, own, inner) => new TestRound(round, own, inner, rounds.HasWeekBefore));

    /// <summary>
    /// The rounds that have something to test. The first to give a warning speaks for all, or it would come
    /// once a round with other counts.
    /// </summary>
    public static RoundResult[] Run(
        Rounds rounds, EvaluationOptions options, Job job, Func<Round, EvaluationOptions, Job, ITestRound> prepare)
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
            var result = Compare(prepare(round, own, inner with { Warn = warnings.Add }), own, rounds.Units);
            return result with { Warnings = warnings };
        }

        RoundResult[] played = [.. job.Each(rounds.Count, Play).OfType<RoundResult>()];
        var shortfalls = Shortfall.Totals(played.SelectMany(result => result.Shortfalls));
        var results = Array.FindAll(played, result => result.Outcomes is not []);
        if (results is [])
        {
            throw NothingToScore(rounds, options, shortfalls);
        }
        RefuseObservations(results, options);
        long points = results.Sum(result => (long)result.Outcomes[0].Score.Lower.Counts.Points);
        var unscored = Leaks.Unscored(rounds, points + shortfalls.Sum(x => x.Count));
        var ofRounds = results.SelectMany(result => result.Warnings).DistinctBy(Gist);
        Array.ForEach([.. unscored, .. shortfalls.Select(x => x.Warning()), .. ofRounds], job.Warn);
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

    /// <summary>Scores all on the points that all have a forecast for. With none to score, nothing is fitted.</summary>
    private static RoundResult Compare(ITestRound round, EvaluationOptions options, LossUnits units)
    {
        var common = new CommonPoints(round.Scored);
        Forecasted[] given = [.. options.Compare.Select(own => own.At(round.Scored))];
        Array.ForEach(given, common.Narrow);
        Forecasted[] made = common.IsEmpty ? [] : [.. round.Forecasts()];
        Array.ForEach(made, common.Narrow);
        if (common.IsEmpty)
        {
            return new([], null, common.Shortfalls);
        }
        var (scored, rows) = common.Result();
        var observed = scored.Test.Response;
        var mean = round.Mean.Lower.GetLength(0) == 1 ? round.Mean : round.Mean.Rows(rows);
        Outcome Judge(Forecasted x)
        {
            var score = Score.Of(observed.Times, observed.Values, x.Curves, mean, x.Bands, options.Level);
            return new(x.Name, score, units.Losses(scored, x.Curves))
            {
                Bands = x.Kind,
                Chosen = x.Chosen,
                LaterTimes = x.LaterTimes,
                Prediction = options.KeepPredictions ? new(scored.Curves, observed, x, options) : null,
            };
        }

        var listed = made.Concat(given).OrderBy(x => Baselines.Has(x.Name));
        return new([.. listed.Select(x => Judge(x.Rows(rows)))], scored.Dates(), common.Shortfalls);
    }

    private static IntervalFdaException NothingToScore(Rounds rounds, EvaluationOptions options, Shortfall[] shortfalls)
    {
        if (shortfalls is [])
        {
            return new("No step has a curve that its training data can predict, since the times " +
                $"or the days of the series change. Begin the steps after that change ({Opt.From}).");
        }
        Round[] all = [.. Enumerable.Range(0, rounds.Count).Select(rounds.Make).Where(x => x.Curves is not [])];
        bool IsApart(OwnPredictions own) => Array.TrueForAll(all, round =>
        {
            var common = new CommonPoints(round);
            common.Narrow(own.At(round));
            return common.IsEmpty;
        });
        string causes = string.Join(' ', shortfalls.Select(x => x.Warning()));
        return options.Compare.FirstOrDefault(IsApart)?.Mismatch(all) ??
            new($"No tested row has a prediction from every method. {causes}");
    }

    /// <summary>A table of both is easily read by the wrong columns, which would seem a perfect rival.</summary>
    private static void RefuseObservations(RoundResult[] results, EvaluationOptions options)
    {
        bool IsExact(string name) => results.SelectMany(x => x.Outcomes).All(x => x.Name != name || x.Score.Mse == 0);
        if (!IsExact(Baselines.Mean) && options.Compare.FirstOrDefault(own => IsExact(own.Name)) is { } copy)
        {
            throw new IntervalFdaException($"'{copy.Name}' holds the observed limits themselves. Give predictions. " +
                $"If a table has them in columns such as NAME_min and NAME_max, give that name ({Opt.Compare}).");
        }
    }
}
