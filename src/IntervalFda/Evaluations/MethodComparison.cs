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
    public const string MeanName = "mean";

    /// <summary>The options with their methods settled and checked.</summary>
    public static EvaluationOptions Checked(IntervalData data, EvaluationOptions options)
    {
        Checks.Data(data.Response, data.Predictors);
        IntervalCurves[] variables = [data.Response, .. data.Predictors];
        Method[] methods = [.. options.Methods?.Distinct() ?? Offered(variables, options.Fit)];
        InvalidOptionException.ThrowIf(methods.Length == 0, $"There is no method to evaluate. Give one (--method).");
        foreach (var method in methods)
        {
            Checks.Options(options.For(method), variables);
        }
        Checks.Bands(options.Level, options.Bands, options.Simultaneous);
        return options with { Methods = methods };
    }

    /// <summary>That of one round: a device takes them one by one, so it must repay its start-up on one.</summary>
    public static Workload Workload(IntervalData data, EvaluationOptions options) => options.Methods!
        .Select(method => Methods.Of(method).Workload(data, options.For(method))).MaxBy(work => work.MultiplyAdds);

    /// <summary>
    /// The first round to give a warning speaks for all, or it would come once a round with other counts.
    /// </summary>
    public static Outcome[][] Run(Rounds rounds, EvaluationOptions options, Job job)
    {
        var results = job.Each(rounds.Count, (number, inner) =>
        {
            var (train, test) = rounds.Make(number);
            // With one seed for all, every round would repeat the same Monte Carlo error.
            var fit = options.Fit with { Seed = options.Fit.Seed + ((ulong)number << 32) };
            var warnings = new List<string>();
            var outcomes = Round(train, test, options with { Fit = fit }, inner with { Warn = warnings.Add });
            return (Outcomes: outcomes, Warnings: warnings);
        });
        foreach (string warning in results.SelectMany(result => result.Warnings).DistinctBy(Gist))
        {
            job.Warn(warning);
        }
        return Array.ConvertAll(results, result => result.Outcomes);
    }

    public static string Gist(string warning) => Particulars().Replace(warning, "");

    /// <summary>
    /// Numbers, plurals and lists in brackets. The name of a method or a variable is part of the gist.
    /// </summary>
    [GeneratedRegex(@"\b\d[\d,.]*|s\b|\('.*?\)")]
    private static partial Regex Particulars();

    private static IEnumerable<Method> Offered(IntervalCurves[] variables, FitOptions options)
    {
        var needed = Abilities.None;
        needed |= variables.All(variable => variable.IsScalar) ? Abilities.None : Abilities.Curves;
        needed |= options.Estimator == Estimator.LeastSquares ? Abilities.None : Abilities.Solvers;
        return Methods.All.Select(estimator => estimator.Traits.Method).Where(method => method.Takes(needed));
    }

    private static Outcome[] Round(IntervalData train, IntervalData test, EvaluationOptions options, Job job)
    {
        var design = new Design(train, options.Fit.Variables, job.Engine, _ => { });
        var observed = test.Response;
        var mean = design.Frame.MeanCurves(observed.Times);
        using var backend = new HostBackend(job.Engine);

        Outcome Try(Method method)
        {
            var model = Fitting.Fit(design, options.For(method), job);
            var kind = BandsFor(model.Fit, options, job.Warn);
            var predict = new PredictOptions
            {
                Bands = kind,
                Simultaneous = kind is not null && options.Simultaneous,
                Times = observed.Times,
                Backend = backend,
            };
            double? level = kind is null ? null : options.Level;
            var prediction = new Prediction(model, test.Predictors, level, predict, null, job.Cancellation);
            foreach (string warning in prediction.Warnings)
            {
                job.Warn(warning);
            }
            var score = Score.Of(observed.Times, observed.Values, prediction.Curves.Values, mean, prediction.Edges);
            return new(method.Name(), score, kind, model.Fit.Selection?.Candidates[0]);
        }

        Outcome Baseline(string name, Limits<double[,]> guess) =>
            new(name, Score.Of(observed.Times, observed.Values, guess, mean, bands: null));

        var means = mean.Select(limit => Arrays.Create(observed.Count, observed.Times.Length, (_, j) => limit[0, j]));
        Outcome[] outcomes = [.. options.Methods!.Select(Try), Baseline(MeanName, means)];
        if (test.Previous is not { } previous)
        {
            return outcomes;
        }
        if (previous.Count != observed.Count || !previous.Times.AsSpan().SequenceEqual(observed.Times))
        {
            throw new IntervalFdaException("The previous curves do not match the response. Give them its grid.");
        }
        var usual = mean.Select(limit => limit.Row(0).ToArray());
        return [.. outcomes, Baseline("previous", Gaps.Fill(previous.Values, previous.Times, usual))];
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
        var maker = asked?.IsUsualFor(fit) == true ? asked : BandMakers.UsualFor(fit, options.Simultaneous);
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
