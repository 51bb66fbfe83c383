using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Centre and half-range, each a penalised regression on the response's observed points, with no smoothing first. With
/// the response's own past there are two: of what is usual, and then of the change from the last value.
/// </summary>
internal sealed class AdditiveEstimator(MethodTraits traits) : IEstimator
{
    /// <summary>
    /// The share of the progress that the regression of what is usual takes, and that the last steps take.
    /// </summary>
    private const double UsualShare = 0.4, LastShare = 0.1;

    public MethodTraits Traits => traits;

    public Workload Workload(IntervalData data, FitOptions options) => default;

    /// <summary>A refit tunes nothing, and costs about a fifth of a fit.</summary>
    public double ShareBeforeBootstrap(FitOptions options) => 1 / (1 + options.Bootstrap / 5.0);

    /// <summary>The sizes leave room for the kernels and the past, far inside the limits of a fit.</summary>
    public bool IsAffordable(Design design, FitOptions options, int rounds)
    {
        const int MostRounds = 10, MostColumns = 1500, MostPoints = 2_000_000;
        if (rounds > MostRounds || design.Response.Observed.Lower.Length > MostPoints)
        {
            return false;
        }
        var map = FeatureMap.Learn(design, options.Terms);
        return AdditiveFit.TermsOf(map).Sum(term => term.Features * Math.Min(term.Cosines, map.Points)) <= MostColumns;
    }

    public MethodFit Fit(Design design, FitOptions options, Job job)
    {
        var (response, predictors) = design.Source;
        var learnt = FeatureMap.Learn(design, options.Terms);
        var inputs = new Inputs(learnt, predictors, response, job.Warn, job.Cancellation);
        var plan = FoldPlan.For(design);
        inputs.Map = CurveTerms.WithKernels(inputs);
        var target = new Target(Array.ConvertAll(Channel.Parts, part => design.Response.Observed.Part(part)));
        TunedRegression? usual = null;
        if (inputs.Map.OwnPast.Length > 0)
        {
            var calendar = new AdditiveDesign(CalendarTerms.Of(inputs.Map), inputs, AdditiveFit.BasisOf(inputs.Map));
            usual = new(calendar, target, plan, job.Stage(0, UsualShare));
            int periods = response.TimeOrder().Distinct().Count();
            var persistence = Persistence.Learn(inputs, usual.Regression, target.Parts, periods);
            inputs.Map = inputs.Map with { Persistence = persistence };
            target = Changes(inputs, target.Parts, response);
        }
        var map = inputs.Map;
        var terms = new AdditiveDesign(AdditiveFit.TermsOf(map), inputs, AdditiveFit.BasisOf(map));
        var main = new TunedRegression(terms, target, plan, job.Stage(usual is null ? 0 : UsualShare, 1 - LastShare));
        TermAdvice.Warn(design, map, main.Regression, options.Terms, job.Warn);

        var quiet = job with { Progress = null };
        Limits<double[,]> fitted = AdditiveFit.ToLimits(inputs, main.Fitted);
        if (!double.IsFinite(Spans.Largest(fitted.Lower.Flat()) + Spans.Largest(fitted.Upper.Flat())))
        {
            throw new IntervalFdaException("The fit overflows. Rescale the data to ordinary magnitudes.");
        }
        Matrix Refit(int[] rows, ulong seed, Job inner) =>
            AdditiveFit.Stack(main.Refit(rows, inner.Cancellation), usual?.Refit(rows, inner.Cancellation));
        Limits<double[,]> heldOut = AdditiveFit.ToLimits(inputs, main.HeldOut(quiet));
        var training = new Training(design.Response.Observed, new(fitted), new(heldOut));
        Matrix[] covariances = AdditiveFit.CovariancesOf(design.Frame, training);
        return new AdditiveFit(traits, design.Frame, map, main.Regression, covariances)
        {
            Training = training,
            Summaries = [.. main.Summaries("", quiet), .. usual?.Summaries(AdditiveFit.UsualPrefix, quiet) ?? []],
            Validated = plan.IsForward ? AdditiveFit.ToLimits(inputs, main.Validated(quiet)) : heldOut,
            Refit = options.Bootstrap > 0 ? Refit : null,
        };
    }

    public MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves) =>
        AdditiveFit.Read(file, traits, response, predictors, curves);

    /// <summary>Weights by volatility help prices and hurt weather, so only a series that wanders gets them.</summary>
    private static Target Changes(Inputs inputs, double[][,] observed, IntervalCurves response)
    {
        double[][,] changes = [.. observed.Zip(inputs.Map.Persistence!.Anchors(inputs), Arrays.Minus)];
        if (!inputs.Map.Persistence.Wanders)
        {
            return new(changes, IsChange: true);
        }
        double[][] profiles = Array.ConvertAll(changes, Volatility.Profile);
        double[,] ranges = inputs.Values(inputs.Map.OwnPast[0]).Part(IntervalPart.HalfRange);
        double usualRange = Gaps.MeanOfLast(observed[1].Flat());
        var weights = new double[inputs.Count];
        foreach (int[] series in response.InTimeBySeries())
        {
            var volatility = new Volatility();
            foreach (int i in series)
            {
                weights[i] = 1 / volatility.Scale(Gaps.MeanOfLast(ranges.Row(i)) / usualRange);
                volatility.Observe(Volatility.Size(changes, profiles, i));
            }
        }
        return new(changes, IsChange: true, weights);
    }
}
