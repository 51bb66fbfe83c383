using IntervalFda.Bands;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Model;
using IntervalFda.Numerics;
using static IntervalFda.Method;

namespace IntervalFda.Evaluations;

/// <summary>Fits every method in every round, and scores it on that round's test curves.</summary>
internal static class MethodComparison
{
    public const string MeanName = "mean";

    /// <summary>The options with their methods settled and checked.</summary>
    public static EvaluationOptions Checked(IntervalData data, EvaluationOptions options)
    {
        Checks.Data(data.Response, data.Predictors);
        IntervalCurves[] variables = [data.Response, .. data.Predictors];
        Method[] methods = options.Methods is { } given ? [.. given.Distinct()]
            : options.Fit.Estimator != Estimator.LeastSquares ? [Flm, Cm, Crm, Bcrm]
            : variables.All(variable => variable.IsScalar) ? [Flm, Cm, Crm, Ccrm, Bcrm, Mcm, Auto]
            : [Flm, Cm, Crm, Bcrm, Mcm, Auto];
        InvalidOptionException.ThrowIf(methods.Length == 0, $"There is no method to evaluate. Give one (--method).");
        foreach (var method in methods)
        {
            Checks.Options(options.For(method), variables);
        }
        Checks.Bands(options.Level, options.Bands, options.Simultaneous);
        return options with { Methods = methods };
    }

    /// <summary>The first round speaks for all, or each warning would come once a round with other counts.</summary>
    public static Outcome[][] Run(Rounds rounds, EvaluationOptions options, Job job) =>
        job.Each(rounds.Count, (number, inner) =>
        {
            var (train, test) = rounds.Make(number);
            // With one seed for all, every round would repeat the same Monte Carlo error.
            var fit = options.Fit with { Seed = options.Fit.Seed + ((ulong)number << 32) };
            return Round(train, test, options with { Fit = fit }, number == 0 ? inner : inner with { Warn = _ => { } });
        });

    private static Outcome[] Round(IntervalData train, IntervalData test, EvaluationOptions options, Job job)
    {
        var design = new Design(train.Response, train.Predictors, options.Fit, job.Engine, _ => { });
        var observed = test.Response;
        using var backend = new HostBackend(job.Engine);
        ModelState[] models = [.. options.Methods!.Select(method => Fitting.Fit(design, options.For(method), job))];
        var mean = models[0].MeanCurves(observed.Times);

        Outcome Method(ModelState model, Method method)
        {
            var kind = BandsFor(method, model.Count, options, job.Warn);
            var predict = new PredictOptions
            {
                Bands = kind,
                Simultaneous = kind is not null && options.Simultaneous,
                Times = observed.Times,
                Backend = backend,
            };
            double? level = kind is null ? null : options.Level;
            if (kind == BandKind.Conformal)
            {
                ConformalBands.WarnIfDoubtful(model, level!.Value, job.Warn);
            }
            var prediction = new Prediction(model, test.Predictors, level, predict, null, job.Cancellation);
            return new(method.Name(), prediction.Score(observed, mean), kind, model.Selection?.Candidates[0]);
        }

        Outcome Baseline(string name, Limits<double[,]> guess) => new(name, new(Limits.Of(side =>
            Errors.Of(observed.Times, observed.Values[side], guess[side], mean[side], null))));

        var means = mean.Select(limit => Arrays.Create(observed.Count, observed.Times.Length, (_, j) => limit[0, j]));
        Outcome[] outcomes = [.. models.Zip(options.Methods!, Method), Baseline(MeanName, means)];
        if (test.Previous is not { } previous)
        {
            return outcomes;
        }
        var usual = mean.Select(limit => limit.Row(0).ToArray());
        return previous.Count == observed.Count && previous.Times.AsSpan().SequenceEqual(observed.Times)
            ? [.. outcomes, Baseline("previous", Gaps.Fill(previous.Values, previous.Times, usual))]
            : throw new IntervalFdaException("The previous curves do not match the response. Give them its grid.");
    }

    private static BandKind? BandsFor(Method method, int curves, EvaluationOptions options, Action<string> warn)
    {
        if (options.Level is not { } level || (options.OnlyMcmBands && method != Mcm))
        {
            return null;
        }
        var kind = Prediction.KindFor(method, method == Mcm ? options.Bands : null, options.Simultaneous);
        if (kind == BandKind.Conformal && curves < ConformalBands.CurvesNeeded(level))
        {
            warn($"Conformal bands are left out. {ConformalBands.TooFew(level, curves)}");
            return null;
        }
        return kind;
    }
}
