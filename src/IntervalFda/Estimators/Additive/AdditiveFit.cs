using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>A fitted additive model.</summary>
internal sealed record AdditiveFit(
    MethodTraits Traits, ModelFrame Frame, FeatureMap Map, AdditiveRegression Main, Matrix[] Covariances)
    : MethodFit(Traits, Frame, EquationsOf(Map, Main, Covariances))
{
    public const string UsualPrefix = "usual: ";

    /// <summary>The training curves as predicted in the splits of a <see cref="FoldPlan"/>. Not saved.</summary>
    public Limits<double[,]>? Validated { get; init; }

    private Dictionary<string, OwnLevel[]> KnownLevels { get; init; } = [];

    public static AdditiveTerm[] TermsOf(FeatureMap map) => map.Persistence is { } persistence
        ? [.. CalendarTerms.OfChange(map), .. persistence.Terms(map), .. CurveTerms.Of(map)]
        : [.. CalendarTerms.Of(map), .. CurveTerms.Of(map)];

    public static Matrix BasisOf(FeatureMap map) => Cosines.On(map.Points, Cosines.Fine, map.Persistence is not null);

    /// <summary>From the sums of the terms. A half-range below 0 becomes 0.</summary>
    public static Limits<double[,]> ToLimits(Inputs inputs, double[][,] sums)
    {
        double[][,]? anchors = inputs.Map.Persistence?.Anchors(inputs);
        double Part(int p, int i, int j) => sums[p][i, j] + (anchors?[p][i, j] ?? 0);
        double[,] Limit(double sign) =>
            Arrays.Create(inputs.Count, inputs.Map.Points, (i, j) => Part(0, i, j) + sign * Math.Max(0, Part(1, i, j)));
        return new(Lower: Limit(-1), Upper: Limit(1));
    }

    /// <summary>Those of the smoothed residuals of the centre and of the half-range.</summary>
    public static Matrix[] CovariancesOf(ModelFrame frame, Training training) => Array.ConvertAll(Channel.Parts, part =>
    {
        double[,] residuals = training.Errors(training.Fitted.Get()).Part(part);
        Matrix smoothed = Gaps.AsZeros(residuals).Times(frame.Response.Smoother.Projection);
        return smoothed.TransposeTimes(smoothed) * (1.0 / frame.Count);
    });

    public static AdditiveFit Read(
        FieldReader file, MethodTraits traits, ModelVariable response, ModelVariable[] predictors, int curves)
    {
        // Before version 3 the training data stood here, and the covariances did not.
        var observed = file.Version < 3 ? Training.ReadObserved(file, curves, response.Grid.Count) : null;
        var frame = ModelFrame.Read(file, response, predictors, curves);
        var map = FeatureMap.Read(file, frame.Response, frame.Predictors);
        var main = AdditiveRegression.Read(file, map, TermsOf(map), BasisOf(map));
        Deferred<Limits<double[,]>> Curves() => new(Limits.Of(_ => file.Curves(curves, map.Points)));
        var training = observed is null ? null : new Training(observed, Curves(), Curves());
        Matrix[] covariances = training is null
            ? Array.ConvertAll(Channel.Parts, _ => file.Matrix(response.Basis.Size, response.Basis.Size))
            : CovariancesOf(frame, training);
        TermSummary Summary() => new(
            (IntervalPart)file.Choice(Names.Parts), (TermKind)file.Choice(Names.Terms), file.Text(), file.Number(),
            file.Number())
        {
            UsesLaterTimes = file.Flag(),
        };
        return new(traits, frame, map, main, covariances) { Summaries = file.List(Summary), Training = training };
    }

    public override void Write(FieldWriter file)
    {
        Frame.Write(file);
        Map.Write(file);
        Main.Write(file);
        Array.ForEach(Covariances, file.Matrix);
        file.List(Summaries, summary =>
        {
            file.Text(summary.Response.Name());
            file.Text(summary.Kind.Name());
            file.Text(summary.Name);
            file.Number(summary.DegreesOfFreedom);
            file.Number(summary.Share);
            file.Flag(summary.UsesLaterTimes);
        });
    }

    public override Matrix Coefficients() => Main.Coefficients.Concat(Map.Persistence?.Usual.Coefficients ?? [])
        .Aggregate((above, below) => above.Stack(below));

    public override TermLayout[] Terms()
    {
        var (grid, label) = (Frame.Response.Grid, FeatureMap.NamesOfKeys(Training?.History?.Names ?? []));
        return
        [
            .. Main.Layouts(0, grid, "", label),
            .. Map.Persistence?.Usual.Layouts(2 * Main.Rows, grid, UsualPrefix, label) ?? [],
        ];
    }

    public override MethodFit WithHistory(IReadOnlyList<IntervalCurves> predictors, CancellationToken cancellation)
    {
        var inputs = new Inputs(Map, predictors, predictors.Labelled(), _ => { }, cancellation);
        return inputs.NewSeries.Length == 0 ? this : this with { KnownLevels = inputs.Past.OwnLevels };
    }

    public override RawPrediction Predict(IReadOnlyList<IntervalCurves> predictors, double[] times, Job job)
    {
        var inputs = new Inputs(Map, predictors, predictors.Labelled(), job.Warn, job.Cancellation)
        {
            KnownLevels = KnownLevels,
        };
        TermAdvice.WarnOfNewSeries(inputs, job.Warn);
        TermAdvice.WarnOfJumps(inputs, Map.Persistence is null ? [] : inputs.Past.Jumped, "just before", job.Warn);
        for (int m = 0; m < predictors.Count; m++)
        {
            double[,] values = inputs.Values(m).Lower;
            bool areKept = Map.IsOfVersion2 || Map.OwnPast.Contains(m);
            Smoothed.WarnOfGaps("predictor", predictors[m].Name, Gaps.Count(values), values.Length, areKept, job.Warn);
        }
        double[] grid = Frame.Response.Smoother.Grid;
        double[,] AtTimes(double[,] curves)
        {
            double[][] rows = Array.ConvertAll(Arrays.Indices(inputs.Count), i => curves.Row(i).ToArray());
            return Arrays.Create(inputs.Count, times.Length, (i, j) => Gaps.Interpolate(grid, rows[i], times[j]));
        }

        return new(ToLimits(inputs, Main.Predict(inputs)).Select(AtTimes));
    }

    public override TestEquation[] TestEquations(Design design) => TestedForm.Equations(design, Map);

    private static ModelEquation[] EquationsOf(FeatureMap map, AdditiveRegression main, Matrix[] covariances)
    {
        int columns = main.Columns + (map.Persistence?.Usual.Columns ?? 0);
        return [.. Channel.Parts.Zip(
            covariances, (part, covariance) => new ModelEquation(part, Channel.Parts, columns, columns, covariance))];
    }
}
