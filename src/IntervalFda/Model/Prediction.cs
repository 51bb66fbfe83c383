using IntervalFda.Bands;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda;

/// <summary>Predicted curves, with their bands if a level was given.</summary>
public sealed class Prediction
{
    private readonly Limits<IntervalCurves>? bands;
    private readonly List<string> warnings = [];

    internal Prediction(
        ModelState model, IReadOnlyList<IntervalCurves> predictors, double? level, PredictOptions options,
        IProgress<double>? progress, CancellationToken cancellation)
    {
        var (fit, response) = (model.Fit, model.Frame.Response);
        var maker = ChooseBands(fit, level, options);
        predictors = InModelOrder(model.Frame, predictors);
        double[] times = TimesOf(response, options);
        int count = predictors[0].Count;
        Capacity.Require(
            (level is null ? 2.0 : 6.0) * count * times.Length, "The predictions", "Predict fewer curves at a time.");
        var workload = maker?.Workload(fit, count, times.Length) ?? default;
        var job = Job.Start(options.Backend, workload, warnings, progress, cancellation);

        var raw = fit.Predict(predictors, times, job);
        Modelled = raw.Curves.Select(limit => (double[,])limit.Clone());
        Swapped = Modelled.Order();
        Curves = RequireNumbers(Deliver(response, times, Modelled, predictors[0].Ids, options), double.IsFinite);
        if (maker is not null && level is { } share)
        {
            var observed = ObservedAt(times, maker.Replays ? options.Observed : null, count, response);
            var calibration = model.Calibration;
            var request = new BandRequest(fit, model.Seed, raw, Modelled, times, share, options.Simultaneous)
            {
                Calibration = calibration,
                Predictors = predictors,
                Observed = observed,
                AllowsHoles = options.AllowsHoles,
            };
            ModelledEdges = count == 0 ? Limits.Of(_ => BandEdges.Zero(0, times.Length)) : maker.Edges(request, job);
            Withhold(ModelledEdges, calibration.UsualGaps.Beyond(predictors), job.Warn);
            bands = ModelledEdges.Select(band => Deliver(response, times, band.AsLimits(), predictors[0].Ids, options));
            BandScales = maker.Scales(calibration).Select(scale => scale.ForLevel(share));
        }
        job.Progress?.Invoke(1);
        (Level, Bands, Backend) = (level, maker?.Kind, job.Engine.Info);
    }

    /// <summary>The predicted limits, a row for each new curve.</summary>
    public IntervalCurves Curves { get; }

    /// <summary>The low and the high edge of the band around the lower limit; NaN for a curve with many gaps.</summary>
    public IntervalCurves? LowerBand => bands?.Lower;

    /// <summary>The low and the high edge of the band around the upper limit.</summary>
    public IntervalCurves? UpperBand => bands?.Upper;

    /// <summary>The level of the bands, if there are any.</summary>
    public double? Level { get; }

    /// <summary>The kind of the bands, if there are any.</summary>
    public BandKind? Bands { get; }

    /// <summary>At how many points the predicted limits crossed and were swapped.</summary>
    public int Swapped { get; }

    /// <summary>What the user should know, such as gaps that were filled.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings => [.. Doubts, .. warnings];

    /// <summary>Where MCM bands were computed.</summary>
    public BackendInfo Backend { get; }

    /// <summary>The warnings of <see cref="NewData"/>.</summary>
    internal string[] Doubts { get; init; } = [];

    /// <summary>On the model's scale, and before any bounds.</summary>
    internal Limits<double[,]> Modelled { get; }

    /// <summary>Likewise.</summary>
    internal Limits<BandEdges>? ModelledEdges { get; }

    /// <summary>How the bands' width follows each limit's prediction.</summary>
    internal Limits<PredictionScale>? BandScales { get; }

    internal Limits<BandEdges>? Edges => bands?.Select(band => new BandEdges(band.Lower, band.Upper));

    /// <summary>From the model's scale to what the user gets. What is withheld stays NaN.</summary>
    internal static IntervalCurves Deliver(
        ModelVariable response, double[] times, Limits<double[,]> limits, IReadOnlyList<string>? ids,
        PredictOptions options)
    {
        var original = limits.Select(response.ToOriginalScale).Within(options.Bounds);
        var curves = new IntervalCurves(response.Name, times, original, response.IsScalar) { Ids = ids };
        return RequireNumbers(curves, value => !double.IsInfinity(value));
    }

    /// <summary>On the model's scale, with NaN at the times that it lacks.</summary>
    internal static Limits<double[,]> ObservedAt(
        double[] times, IntervalCurves? observed, int count, ModelVariable response)
    {
        if (observed is not null && observed.Count != count)
        {
            throw new IntervalFdaException(
                $"The observed response has {observed.Count} curves and the predictors {count}. Give the same curves.");
        }
        return Gaps.At(times, observed, count).Select(response.ToModelScale)
            .Select(limit => limit.Map(value => double.IsFinite(value) ? value : double.NaN));
    }

    internal static IBandMaker? ChooseBands(MethodFit fit, double? level, PredictOptions options)
    {
        Checks.Bands(level, options.Bands, options.Simultaneous);
        Checks.Bounds(options.Bounds);
        if (level is not { } share)
        {
            return null;
        }
        var maker = options.Bands is { } kind ? BandMakers.Of(kind) : BandMakers.UsualFor(fit, options.Simultaneous);
        return maker.Objection(fit, share) is { } objection ? throw objection : maker;
    }

    private void Withhold(Limits<BandEdges> edges, int[] gappy, Action<string> warn)
    {
        foreach (int curve in gappy)
        {
            edges.ForEach(band => band.AsLimits().ForEach(edge => edge.Row(curve).Fill(double.NaN)));
        }
        if (gappy.Length > 0)
        {
            warn($"There are no bands for {Phrases.Count(gappy.Length, "curve")} ({Curves.List(gappy)}) whose " +
                "predictors have many more gaps than in training, since none would hold their level.");
        }
    }

    private static double[] TimesOf(ModelVariable response, PredictOptions options)
    {
        double[] times = options.Times is null ? response.Smoother.Grid : [.. options.Times];
        bool ascends = times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second);
        ThrowIf(times.Length == 0 || !ascends, $"Give the times to predict at in strictly ascending order.");
        response.Basis.RequireInside(times, $"'{response.Name}'");
        return times;
    }

    private static IntervalCurves RequireNumbers(IntervalCurves curves, Predicate<double> isAllowed)
    {
        Span<double> lower = curves.Lower.Flat(), upper = curves.Upper.Flat();
        for (int n = 0; n < lower.Length; n++)
        {
            if (!isAllowed(lower[n]) || !isAllowed(upper[n]))
            {
                var (curve, point) = Math.DivRem(n, curves.Times.Length);
                throw new IntervalFdaException(
                    $"The prediction for {curves.Place(curve, point)} overflows. " +
                    "Check that its predictors are in the units of the training data.");
            }
        }
        return curves;
    }

    internal static IReadOnlyList<IntervalCurves> InModelOrder(
        ModelFrame frame, IReadOnlyList<IntervalCurves> predictors)
    {
        ArgumentNullException.ThrowIfNull(predictors);
        string[] names = Array.ConvertAll(frame.Predictors, predictor => predictor.Name);
        var byName = predictors.ToLookup(predictor => predictor.Name);
        bool isPermutation = names.Distinct().Count() == names.Length && names.All(byName.Contains);
        bool IsMisplaced(IntervalCurves x, int m) => x.Name != names[m] && names.Contains(x.Name);
        if (predictors.Count != names.Length || (!isPermutation && predictors.Where(IsMisplaced).Any()))
        {
            throw new IntervalFdaException(
                $"The model's predictors are {string.Join(", ", names)}, but these were given: " +
                $"{string.Join(", ", predictors.Select(x => x.Name))}. Give the model's, in its order.");
        }
        Checks.SameCount(predictors);
        return isPermutation ? Array.ConvertAll(names, name => byName[name].First()) : predictors;
    }
}
