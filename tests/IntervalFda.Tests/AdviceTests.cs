namespace IntervalFda.Tests;

/// <summary>Legitimate data whose results need a word of warning.</summary>
public class AdviceTests
{
    private static readonly Sample Noise = Samples.Random(1, 40, 8);

    [Fact]
    public void AConstantResponseHasNoRSquaredAndAFiniteMonteCarloError()
    {
        var same = Noise.Response.Change((_, j) => 0.1 * j, (_, j) => 0.1 * j + 2);
        var model = (Noise with { Response = same }).Fit(options => options with { Tolerance = 0.05 });
        Assert.Contains("there is nothing to predict", Assert.Single(model.Warnings));
        Assert.Equal(double.NaN, model.TrainingScore.Lower.RSquared);
        Assert.Equal(model.MonteCarlo!.Error / (2 / Math.Sqrt(12)), model.MonteCarlo.RelativeError, 1e-12);
    }

    [Fact]
    public void AResponseWhoseSquaresVanishIsRefused()
    {
        var tiny = Noise with { Response = Noise.Response.Map(value => 1e-170 * value) };
        Assert.Contains("smaller unit", Assert.Throws<IntervalFdaException>(() => tiny.Fit()).Message);
    }

    [Fact]
    public void AFitThatIsWorseThanTheMeanIsSaidToBe()
    {
        // The centres are equal, so CM gives y the much larger width of x.
        var y = Samples.Random(1, 40, 1, size: 1).Response;
        var sample = new Sample(y, [y.Change((i, j) => y.Lower[i, j] - 9, (i, j) => y.Upper[i, j] + 9, "x")], new());
        Assert.Contains("worse than their mean", Assert.Single(sample.Fit(Method.Cm).Warnings));
        Assert.Empty(sample.Fit(Method.Crm).Warnings);
    }

    [Fact]
    public void RandomFoldsOfASeriesAreSaidToSeeTheFuture()
    {
        var y = Noise.Response;
        var series = new IntervalCurves("y", y.Grid, y.Lower, y.Upper) { Periods = Arrays.Indices(40) };
        var options = new EvaluationOptions { Methods = [Method.Cm], Validation = Validation.Folds(4), Level = null };
        Assert.Contains("the future", Assert.Single(Evaluate(Noise with { Response = series }, options).Warnings));
        Assert.Empty(Evaluate(Noise, options).Warnings);
    }

    [Fact]
    public void ThreeCurvesAreEvaluatedWithoutTheAutomaticMethod() => Assert.Equal(
        ["flm", "cm", "crm", "bcrm", "mcm", "mean"],
        Evaluate(Noise.Subset([0, 1, 2]), new() { Validation = Validation.Folds(3) }).Listed.Select(m => m.Name));

    [Fact]
    public void OneTestCurveNearTheMeanDoesNotRuinTheSpreadOfRSquared()
    {
        var options = new EvaluationOptions { Methods = [Method.Cm], Validation = Validation.Folds(40), Level = null };
        var sample = Samples.Random(1, 40, 1, size: 1);
        var y = sample.Response;
        double Lower(int i, int j) => i > 0 ? y.Lower[i, j] : y.Lower.Cast<double>().Skip(1).Average() + 1e-4;
        var scores = Evaluate(sample with { Response = y.Change(Lower, (i, j) => Lower(i, j) + 1) }, options).Listed;
        Assert.True(scores[0].Splits.Min(split => split.Lower.RSquared) < -20);
        Assert.InRange(scores[0].Deviation.Lower.RSquared, 0.1, 2);
        Assert.Equal(0, scores[1].Deviation.Lower.RSquared);
    }

    private static Evaluation Evaluate(Sample sample, EvaluationOptions options) => IntervalRegression.Evaluate(
        new(sample.Response, sample.Predictors), options with { Fit = sample.Options },
        cancellation: TestContext.Current.CancellationToken);
}
