using IntervalFda.Bands;
using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Model;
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
        Level = level;
        Bands = ChooseBands(model, level, options);
        predictors = InModelOrder(model, predictors);
        var response = model.Response;
        double[] times = options.Times is null ? response.Smoother.Grid : [.. options.Times];
        ThrowIf(times.Length == 0 || times.Zip(times.Skip(1)).Any(pair => !(pair.First < pair.Second)),
            $"Give the times to predict at in strictly ascending order.");
        int count = predictors[0].Count;
        Capacity.Require(
            (level is null ? 2.0 : 6.0) * count * times.Length, "The predictions", "Predict fewer curves at a time.");
        var workload = Bands == BandKind.Mcm
            ? Workload.OfBands(model.MonteCarlo!.Kept, count, times.Length, model.MonteCarlo.Moments.Size)
            : default;
        var job = Job.Start(options.Backend, workload, warnings, progress, cancellation);

        var blocks = Array.ConvertAll(ModelVariable.InDesign(model.Predictors),
            m => new NewCurves(model.Predictors[m]).Block(predictors[m], job.Warn));
        var z = Limits.Of(side => Matrices.SideBySide(Array.ConvertAll(blocks, block => block[side])));
        Matrix values = response.Basis.ValuesInside(times, $"'{response.Name}'");
        var predicted = model.Estimate.Predict(z).Select(limit => limit.ToCurves(values));
        Swapped = predicted.Order();

        IntervalCurves Finish(Limits<double[,]> limits)
        {
            var original = limits.Select(response.ToOriginalScale);
            var curves = new IntervalCurves(response.Name, times, original, response.IsScalar)
            {
                Ids = predictors[0].Ids,
            };
            Span<double> lower = curves.Lower.Flat(), upper = curves.Upper.Flat();
            for (int n = 0; n < lower.Length; n++)
            {
                if (!double.IsFinite(lower[n] + upper[n]))
                {
                    throw new IntervalFdaException(
                        $"The prediction for {curves.Place(n / times.Length, n % times.Length)} overflows. " +
                        "Check that its predictors are in the units of the training data.");
                }
            }
            return curves;
        }

        Curves = Finish(predicted);
        if (level is { } share)
        {
            var edges = count == 0 ? Limits.Of(_ => BandEdges.Zero(0, times.Length))
                : Bands == BandKind.Mcm ? McmBands.Mcm(model, z, times, share, job)
                : ConformalEdges(model, predicted, times, share, options.Simultaneous, job);
            bands = edges.Select(band => Finish(new(band.Low, band.High)));
        }
        if (Bands == BandKind.Mcm && model.MonteCarlo!.Kept < ConformalBands.CurvesNeeded((1 + level!.Value) / 2))
        {
            job.Warn($"The model keeps {model.MonteCarlo.Kept} fits, too few for the quantiles of a " +
                FormattableString.Invariant($"{level} band. Refit with more (--resamples, --keep)."));
        }
        job.Progress?.Invoke(1);
        Backend = job.Engine.Info;
    }

    /// <summary>The predicted limits, a row for each new curve.</summary>
    public IntervalCurves Curves { get; }

    /// <summary>The low and the high edge of the band around the lower limit.</summary>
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
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Where MCM bands were computed.</summary>
    public BackendInfo Backend { get; }

    internal static BandKind KindFor(Method method, BandKind? wanted, bool simultaneous) =>
        wanted ?? (method == Method.Mcm && !simultaneous ? BandKind.Mcm : BandKind.Conformal);

    /// <summary>Against observed curves at the same times, with R² against the baseline's one curve.</summary>
    internal Score Score(IntervalCurves observed, Limits<double[,]> baseline) => new(Limits.Of(side =>
        Errors.Of(Curves.Times, observed.Values[side], Curves.Values[side], baseline[side], Edges(side))));

    internal BandEdges? Edges(int side) => bands is null ? null : new(bands[side].Lower, bands[side].Upper);

    private static BandKind? ChooseBands(ModelState model, double? level, PredictOptions options)
    {
        Checks.Bands(level, options.Bands, options.Simultaneous);
        if (level is not { } share)
        {
            return null;
        }
        // A model that chose its own method keeps the same kind of band whichever it chose.
        var method = model.Recipe.Method;
        var kind = KindFor(model.Selection is null ? method : Method.Auto, options.Bands, options.Simultaneous);
        ThrowIf(kind == BandKind.Mcm && model.MonteCarlo is null,
            $"MCM bands are not offered for a {method.Name()} model. Use --bands conformal.");
        if (kind == BandKind.Mcm && model.MonteCarlo!.Kept == 0)
        {
            throw new IntervalFdaException(
                "The model keeps no fits to make MCM bands from. Refit with some (--keep), or use --bands conformal.");
        }
        return kind == BandKind.Conformal && model.Count < ConformalBands.CurvesNeeded(share)
            ? throw new IntervalFdaException(ConformalBands.TooFew(share, model.Count))
            : kind;
    }

    private static IReadOnlyList<IntervalCurves> InModelOrder(
        ModelState model, IReadOnlyList<IntervalCurves> predictors)
    {
        ArgumentNullException.ThrowIfNull(predictors);
        string[] names = Array.ConvertAll(model.Predictors, predictor => predictor.Name);
        var byName = predictors.ToLookup(predictor => predictor.Name);
        bool isPermutation = names.Distinct().Count() == names.Length && names.All(byName.Contains);
        if (predictors.Count != names.Length
            || (!isPermutation && predictors.Where((x, m) => x.Name != names[m] && names.Contains(x.Name)).Any()))
        {
            throw new IntervalFdaException(
                $"The model's predictors are {string.Join(", ", names)}, but these were given: " +
                $"{string.Join(", ", predictors.Select(x => x.Name))}. Give the model's, in its order.");
        }
        Checks.SameCount(predictors);
        return isPermutation ? Array.ConvertAll(names, name => byName[name].First()) : predictors;
    }

    private static Limits<BandEdges> ConformalEdges(
        ModelState model, Limits<double[,]> predicted, double[] times, double level, bool simultaneous, Job job)
    {
        ConformalBands.WarnIfDoubtful(model, level, job.Warn);
        var halfWidths = ConformalBands.HalfWidths(model, times, level, simultaneous, job.Cancellation);
        return predicted.Zip(halfWidths, (limit, half) => new BandEdges(limit.MinusRow(half), limit.PlusRow(half)));
    }
}
