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

    /// <summary>The sizes leave room for the kernels and the past, far inside the limits of a fit.</summary>
    public bool IsAffordable(Design design, FitOptions options, int rounds)
    {
        const int MostRounds = 10, MostColumns = 1500, MostPoints = 2_000_000;
        if (rounds > MostRounds || design.Response.Observed.Lower.Length > MostPoints)
        {
            return false;
        }
        var map = FeatureMap.Learn(design, options.Terms, FoldPlan.For(design));
        return AdditiveFit.TermsOf(map).Sum(term => term.Features * Math.Min(term.Cosines, map.Points)) <= MostColumns;
    }

    public MethodFit Fit(Design design, FitOptions options, Job job)
    {
        var (response, predictors) = design.Source;
        var plan = FoldPlan.For(design);
        var learnt = FeatureMap.Learn(design, options.Terms, plan);
        var inputs = new Inputs(learnt, predictors, response, job.Warn, job.Cancellation);
        inputs.Map = CurveTerms.WithKernels(inputs);
        var target = new Target(Array.ConvertAll(Channel.Parts, part => design.Response.Observed.Part(part)));
        TunedRegression? usual = null;
        if (learnt.JumpsIn(design) is { } jumps)
        {
            usual = new(
                CalendarTerms.Of(learnt), inputs, AdditiveFit.BasisOf(learnt), target, plan, job.Stage(0, UsualShare));
            var persistence = Persistence.Learn(inputs, usual.Regression, target.Parts, jumps, plan);
            inputs.Map = inputs.Map with { Persistence = persistence };
            target = Changes(inputs, target.Parts, jumps, job.Warn);
        }
        var map = inputs.Map;
        var stage = job.Stage(usual is null ? 0 : UsualShare, 1 - LastShare);
        var main = new TunedRegression(AdditiveFit.TermsOf(map), inputs, AdditiveFit.BasisOf(map), target, plan, stage);
        TermAdvice.Warn(design, map, main.Regression, options.Terms, job.Warn);

        var quiet = job with { Progress = null };
        Limits<double[,]> fitted = AdditiveFit.ToLimits(inputs, main.Fitted);
        if (!double.IsFinite(Spans.Largest(fitted.Lower.Flat()) + Spans.Largest(fitted.Upper.Flat())))
        {
            throw new IntervalFdaException("The fit overflows. Rescale the data to ordinary magnitudes.");
        }
        var unseen = usual is null ? inputs : inputs.HeldOut(usual, plan);
        Limits<double[,]> heldOut = AdditiveFit.ToLimits(unseen, main.HeldOut(unseen));
        var training = new Training(design.Response.Observed, new(fitted), new(heldOut));
        Matrix[] covariances = AdditiveFit.CovariancesOf(design.Frame, training);
        return new AdditiveFit(traits, design.Frame, map, main.Regression, covariances)
        {
            Training = training,
            Summaries = [.. main.Summaries("", quiet), .. usual?.Summaries(AdditiveFit.UsualPrefix, quiet) ?? []],
            Validated = plan.IsForward ? AdditiveFit.ToLimits(unseen, main.Validated(unseen)) : heldOut,
        };
    }

    public MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves) =>
        AdditiveFit.Read(file, traits, response, predictors, curves);

    /// <summary>Weights by volatility help prices and hurt weather, so only a series that wanders gets them.</summary>
    private static Target Changes(Inputs inputs, double[][,] observed, Jumps jumps, Action<string> warn)
    {
        double[][,] changes = [.. observed.Zip(inputs.Map.Persistence!.Anchors(inputs), Arrays.Minus)];
        int[] jumped = inputs.Map.Persistence.KeepsJumps ? jumps.Curves : [];
        TermAdvice.WarnOfJumps(inputs, jumped, "in", warn);
        foreach (var (part, curve) in changes.SelectMany(part => jumped.Select(curve => (part, curve))))
        {
            part.Row(curve).Fill(double.NaN);
        }
        if (!inputs.Map.Persistence.Wanders)
        {
            return new(changes, IsChange: true);
        }
        double[][] profiles = Array.ConvertAll(changes, Volatility.Profile);
        double[,] ranges = inputs.Values(inputs.Map.OwnPast[0]).Part(IntervalPart.HalfRange);
        double usualRange = Gaps.MeanOfLast(observed[1].Flat());
        var weights = new double[inputs.Count];
        foreach (int[] series in inputs.Labels.InTimeBySeries())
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
