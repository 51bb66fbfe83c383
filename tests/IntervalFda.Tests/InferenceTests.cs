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
