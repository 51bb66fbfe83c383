namespace IntervalFda.Tests;

/// <summary>
/// By simulation. Each range is the nominal rate ± 3 binomial standard errors, unless it says otherwise.
/// </summary>
public class InferenceTests
{
    [Theory]
    [InlineData(Method.Mcm, 1)]
    [InlineData(Method.Crm, 1)]
    [InlineData(Method.Mcm, 8)]
    [InlineData(Method.Bcrm, 8)]
    public void AFivePercentTestRejectsFivePercentWhenThereIsNoEffect(Method method, int points)
    {
        BootstrapSummary[] tests = Repeat(1000, seed => Samples.Random(seed, 24, points, size: Math.Min(points, 4))
            .Fit(options => Quick(options, 19) with { Method = method }).Bootstrap!);
        Assert.InRange(tests.Count(test => test.ModelPValue <= 0.05), 29, 71);
        Assert.InRange(tests.Count(test => test.PValues[1] <= 0.05), 29, 71);
    }

    [Fact]
    public void ARealEffectIsFoundAndLendsNothingToACorrelatedBystander()
    {
        BootstrapSummary[] tests = Repeat(400, seed =>
        {
            var sample = Truth.Sample(seed, 30, noise: 1);
            var (x, noise) = (sample.Predictors[0], Truth.Sample(seed + 1000, 30, noise: 1).Predictors[0]);
            var bystander = x.Change(
                (i, j) => x.Lower[i, j] + noise.Lower[i, j], (i, j) => x.Upper[i, j] + noise.Upper[i, j], "z");
            return sample.With(bystander).Fit(options => Quick(options, 19)).Bootstrap!;
        });
        Assert.All(tests, test => Assert.Equal((0.05, 0.05), (test.ModelPValue, test.PValues[0])));
        Assert.InRange(tests.Count(test => test.PValues[1] <= 0.05), 7, 33);
    }

    [Theory]
    [InlineData(Method.Cm, 20)]
    [InlineData(Method.Bcrm, 30)]
    public void WithFewCurvesABystanderGetsNoCreditForAMinorComponent(Method method, int curves)
    {
        // The response follows one of ten equal directions of x1, and x2 is mostly that direction.
        BootstrapSummary[] tests = Repeat(400, seed =>
        {
            var (y, xs, options) = Samples.Random(seed, curves, 10, size: 10);
            double Cause(int i) => xs[0].Lower[i, 4] + xs[0].Upper[i, 4];
            IntervalCurves Moved(IntervalCurves x) =>
                x.Change((i, j) => x.Lower[i, j] + Cause(i), (i, j) => x.Upper[i, j] + Cause(i));
            return new Sample(Moved(y), [xs[0], Moved(xs[1])], Quick(options, 19)).Fit(method).Bootstrap!;
        });
        Assert.InRange(tests.Count(test => test.PValues[1] <= 0.05), 1, 33);
        Assert.InRange(tests.Count(test => test.ModelPValue <= 0.05), 390, 400);
    }

    [Fact]
    public void AnEffectOnHalfRangesAloneIsFoundInItsOwnEquation()
    {
        IntervalModel[] models = Repeat(200, seed =>
        {
            var (y, xs, options) = Samples.Random(seed, 40, 1, predictors: 1, size: 1);
            double Width(int i) => xs[0].Upper[i, 0] - xs[0].Lower[i, 0] + 0.1 * (y.Upper[i, 0] - y.Lower[i, 0]);
            var response = y.Change((i, _) => 50 * y.Lower[i, 0] - Width(i), (i, _) => 50 * y.Lower[i, 0] + Width(i));
            return new Sample(response, xs, Quick(options, 19)).Fit(Method.Crm);
        });
        Assert.All(models, model => Assert.Equal((0.05, 0.05), (model.Bootstrap!.ModelPValue, model.Slopes[1].PValue)));
        Assert.InRange(models.Count(model => model.Slopes[0].PValue <= 0.05), 1, 19);
    }

    [Fact]
    public void APredictorThatTheOthersCrowdOutIsNotTested()
    {
        var model = Samples.Random(1, 9, 13, 3, 6).Fit(options => Quick(options, 19));
        Assert.All(model.Bootstrap!.PValues, p => Assert.True(double.IsNaN(p)));
        Assert.Contains(model.Warnings, warning => warning.Contains("nothing to test on", StringComparison.Ordinal));
    }

    [Fact]
    public void ConfidenceIntervalsHoldTheTrueBeta()
    {
        bool[] holds = Repeat(300, seed =>
        {
            var spread = Truth.Sample(seed, 100, noise: 1).Fit(options => Quick(options, 199))
                .Slopes[0].Evaluate([0.3], [0.6], 0.9).Bootstrap!;
            return spread.Low[0, 0] <= Truth.Beta(0.3, 0.6) && Truth.Beta(0.3, 0.6) <= spread.High[0, 0];
        });
        Assert.InRange(holds.Count(held => held), 254, 286);
    }

    [Fact]
    public void McmsOwnSpreadIsNoTest()
    {
        bool[] excludesZero = Repeat(200, seed =>
        {
            var sample = Samples.Random(seed, 30, 1, predictors: 1, size: 1);
            static IntervalCurves Narrow(IntervalCurves x) =>
                x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j] + 0.5);
            var spread = new Sample(Narrow(sample.Response), [Narrow(sample.Predictors[0])], sample.Options)
                .Fit().Slopes[0].Evaluate().MonteCarlo!;
            return spread.Low[0, 0] > 0 || spread.High[0, 0] < 0;
        });
        // A test would give about 10.
        Assert.InRange(excludesZero.Count(excludes => excludes), 140, 200);
    }

    private static FitOptions Quick(FitOptions options, int replicates) =>
        options with { Bootstrap = replicates, Resamples = 2, Backend = Backend.Cpu(1) };

    private static T[] Repeat<T>(int count, Func<int, T> run) =>
        [.. Enumerable.Range(1, count).AsParallel().Select(run)];
}
