namespace IntervalFda.Tests;

/// <summary>What a model tells of itself, against known answers.</summary>
public class ModelTests
{
    [Fact]
    public void ExactDataGiveTheTrueSurfaceAndInterceptOnAnyGrid()
    {
        var model = Truth.Sample(1, 12, noise: 0).Fit();
        double[] s = [0, 0.123, 1], t = [0.05, 0.77];
        Close.To(Arrays.Create(3, 2, (i, j) => Truth.Beta(s[i], t[j])), model.Slopes[0].Evaluate(s, t).Estimate, 1e-10);
        Close.To(
            Arrays.Create(1, 2, (_, j) => Truth.Intercept(t[j])), model.Intercepts[0].Evaluate(t: t).Estimate, 1e-10);
        Close.To(Arrays.Create(1, 2, (_, _) => 0.5), model.Intercepts[1].Evaluate(t: t).Estimate, 1e-10);
        Close.To(new double[12, 15], model.LowerResiduals, 1e-10);
    }

    [Fact]
    public void TheErrorOfBetaFallsAsTheRootOfN()
    {
        static double Error(int curves) =>
            Enumerable.Range(0, 10).Average(seed => Truth.Error(Truth.Sample(seed, curves, noise: 0.5).Fit()));
        Assert.InRange(Error(50) / Error(800), 3, 5.5);
    }

    [Fact]
    public void SigmaIsTheCovarianceOfTheSmoothedNoise()
    {
        var model = Truth.Sample(2, 4000, noise: 0.5).Fit();
        var phi = Matrix.Build.DenseOfArray(model.Response.Basis.Evaluate(model.Response.Grid));
        var expected = 0.25 * phi.TransposeThisAndMultiply(phi).Inverse();
        Close.To(expected.ToArray(), model.Equations[0].ResidualCovariance, 0.08 * expected.Diagonal().Maximum());
    }

    [Theory]
    [InlineData(Method.Bcrm)]
    [InlineData(Method.Mcm)]
    public void FittedCurvesArePredictionsForTheTrainingCurves(Method method)
    {
        var train = Samples.Nyc("train.csv");
        var model = train.Fit(method);
        var predicted = train.PredictWith(model).Curves;
        Close.To(predicted, model.Fitted, 1e-10);
        Close.To(train.Response.Upper.Minus(predicted.Upper), model.UpperResiduals, 1e-10);
    }

    [Fact]
    public void NewCurvesMayHaveOtherTimesInsideTheDomain()
    {
        var model = Truth.Sample(1, 12, noise: 0).Fit();
        double[] times = [0.01, 0.1, 0.22, 0.4, 0.55, 0.7, 0.85, 0.98];
        var other = Truth.Sample(2, 5, noise: 0, times);
        Close.To(other.Response, other.PredictWith(model, options: new() { Times = times }).Curves, 1e-9);
    }

    [Fact]
    public void CrossedLimitsAreSwappedAndCounted()
    {
        // The centres give y = −x, which CM applies to each limit.
        var x = IntervalCurves.Scalar("x", [0, 1, 5], [2, 3, 7]);
        var y = IntervalCurves.Scalar("y", [-1, -2, -6], [-1, -2, -6]);
        var sample = new Sample(y, [x], new());
        var prediction = sample.PredictWith(sample.Fit(Method.Cm));
        Assert.Equal(3, prediction.Swapped);
        Close.To(IntervalCurves.Scalar("y", [-2, -3, -7], [0, -1, -5]), prediction.Curves, 1e-12);
    }

    [Fact]
    public void TheLogScaleIsUndoneInPredictions()
    {
        var plain = Truth.Sample(3, 30, noise: 0.1);
        var grown =
            plain with { Response = plain.Response.Map(Math.Exp), Predictors = [plain.Predictors[0].Map(Math.Exp)] };
        Prediction expected = plain.PredictWith(plain.Fit(), 0.9);
        Prediction actual = grown.PredictWith(grown.Fit(options => options with { Log = ["x", "y"] }), 0.9);
        Close.To(expected.Curves.Map(Math.Exp), actual.Curves, 1e-7);
        Close.To(expected.UpperBand!.Map(Math.Exp), actual.UpperBand!, 1e-7);
    }

    [Fact]
    public void ProgressRisesToOneAndCancellationStopsTheFit()
    {
        var (response, predictors, _) = Samples.Random(1, 30, 12);
        using var source = new CancellationTokenSource();
        var seen = new List<double>();
        IntervalRegression.Fit(
            response, predictors, new() { Resamples = 20_000 }, new Listener(seen.Add), source.Token);
        Assert.Equal(seen.Order(), seen);
        Assert.True(seen.Count > 5 && seen[^1] == 1);
        Assert.ThrowsAny<OperationCanceledException>(() => IntervalRegression.Fit(
            response, predictors, new() { Resamples = 2_000_000 }, new Listener(_ => source.Cancel()), source.Token));
    }

    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}
