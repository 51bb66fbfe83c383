namespace IntervalFda.Tests;

/// <summary>Tests and intervals where errors differ in spread, are wild, or depend on each other.</summary>
public class DependenceTests
{
    private static readonly Scenario Dated = new(100) { IsDated = true };

    private static readonly Dictionary<string, Scenario> Scenarios = new()
    {
        ["spread follows x2"] = new(100) { SpreadFollowsX2 = true },
        ["spread of curves follows x2"] = new(60, 5) { SpreadFollowsX2 = true },
        ["wild errors"] = new(60) { Wild = 0.1, Options = new() { Method = Method.Cm, Estimator = Estimator.Robust } },
        ["serial"] = Dated with { ErrorMemory = 0.5, PredictorMemory = 0.8 },
        ["serial curves"] = Dated with { Points = 5, ErrorMemory = 0.5, PredictorMemory = 0.6 },
        ["alternating"] = Dated with { ErrorMemory = -0.6, PredictorMemory = -0.6 },
        ["few curves"] = new(20, 5),
        ["series share dates"] = Dated with { Curves = 150, Series = 5, Common = 0.5 },
        ["a panel of walks"] = Dated with { Curves = 200, Series = 20, ErrorMemory = 1, PredictorMemory = 1 },
    };

    public static TheoryData<string> Names => [.. Scenarios.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TestsAndIntervalsHoldTheirLevel(string name)
    {
        var scenario = Scenarios[name];
        Term[] slopes = [.. scenario.Fits(400, replicates: 19).Select(model => model.Slopes[1])];
        Term[] given = Array.FindAll(slopes, slope => double.IsFinite(slope.PValue!.Value));
        double rejected = given.Average(slope => slope.PValue <= 0.05 ? 1 : 0);
        double held = given.Select(slope => slope.Evaluate())
            .Average(x => ConfidenceTests.Held(x, x.Bootstrap!, (_, _) => 0));
        TestContext.Current.TestOutputHelper!.WriteLine($"{name}: {rejected:P1} rejected, {held:P1} held");
        Assert.InRange(given.Length, 390, 400);
        Assert.InRange(rejected, 0.015, 0.08);
        Assert.InRange(held, 0.91, 0.98);
    }

    [Fact]
    public void LittlePowerIsLostWhereTheErrorsAreAlike()
    {
        // Student's test, which is the best here, finds an effect of 0.28 in 100 observations 78% of the time.
        double found = new Scenario(100) { Effect = 0.28 }.Fits(400, replicates: 199)
            .Average(model => model.Bootstrap!.PValues[0] <= 0.05 ? 1 : 0);
        TestContext.Current.TestOutputHelper!.WriteLine($"power {found:P1}");
        Assert.InRange(found, 0.72, 0.84);
    }

    [Fact]
    public void WildErrorsHideNoEffectFromARobustFit()
    {
        int Found(Estimator estimator) =>
            (Scenarios["wild errors"] with { Options = new() { Method = Method.Cm, Estimator = estimator } })
            .Fits(50, replicates: 19).Count(model => model.Bootstrap!.PValues[0] <= 0.05);
        Assert.InRange(Found(Estimator.Robust), 45, 50);
        Assert.InRange(Found(Estimator.LeastSquares), 0, 25);
    }

    [Theory]
    [InlineData(100, 1, true)]
    [InlineData(60, 1, false)]
    [InlineData(60, 5, true)]
    public void UnrelatedRandomWalksGetNoPValue(int curves, int points, bool isDated)
    {
        var walks = new Scenario(curves, points) { Effect = 0, ErrorMemory = 1, PredictorMemory = 1 };
        IntervalModel[] models = (walks with { IsDated = isDated }).Fits(200, replicates: 19);
        var withheld = Array.FindAll(models, model => double.IsNaN(model.Bootstrap!.PValues[0]));
        TestContext.Current.TestOutputHelper!.WriteLine($"walks: {withheld.Length} of 200 withheld");
        Assert.InRange(withheld.Length, 190, 200);
        Assert.All(withheld, model => Assert.True(double.IsNaN(model.Slopes[0].Evaluate().Bootstrap!.Low[0, 0])));
        Assert.All(withheld, model => Assert.Contains(model.Warnings, IsOfSerialCorrelation));
    }

    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.05, 5)]
    public void ASharedTrendIsNoEffect(double trend, int points)
    {
        IntervalModel[] models = (Dated with { Trend = trend, Points = points }).Fits(100, replicates: 19);
        Assert.InRange(models.Count(model => model.Bootstrap!.PValues[1] <= 0.05), 0, 8);
        Assert.InRange(models.Count(model => model.Bootstrap!.PValues[0] <= 0.05), 90, 100);
    }

    [Fact]
    public void TheTimeAsAPredictorBringsBackTheTestsOfATrend()
    {
        var sample = (Dated with { Trend = 0.5, Options = new() { Method = Method.Cm, Bootstrap = 19 } }).Sample(1);
        Assert.Contains("Add a column of the time", Assert.Single(sample.Fit().Bootstrap!.Withheld));
        double[] days = [.. Enumerable.Range(0, 100).Select(day => (double)day)];
        Assert.Empty(sample.With(IntervalCurves.Scalar("day", days, days)).Fit().Bootstrap!.Withheld);
    }

    [Fact]
    public void AWalksOwnPastDoesNotMakeAnotherWalkTestable()
    {
        var (y, xs, options) = (Dated with { Effect = 0, ErrorMemory = 1, PredictorMemory = 1 }).Sample(1);
        int[] earlier = Arrays.Indices(99), later = [.. earlier.Select(i => i + 1)];
        var before = y.Subset(earlier);
        var past = new IntervalCurves("past", [0], before.Values, isScalar: true) { Lag = new("y", 1) };
        var noise = Samples.Noise(new Random(1), "noise", 99, [0]);
        var tests = new Sample(y.Subset(later), [past, xs[0].Subset(later), noise], options with { Bootstrap = 19 })
            .Fit().Bootstrap!;
        Assert.Equal([false, false, true], tests.PValues.Select(double.IsFinite));
        Assert.Contains("wanders like a random walk", Assert.Single(tests.Withheld));
    }

    [Theory]
    [InlineData(Method.Mcm, 200)]
    [InlineData(Method.Flm, 50)]
    [InlineData(Method.Ccrm, 50)]
    [InlineData(Method.Additive, 20)]
    public void IndependentRowsGetNoWordOfSerialCorrelation(Method method, int fits)
    {
        // MCM's own residuals have a mean in each limit, which is no dependence.
        var rows = new Scenario(100) { Effect = 2, Options = new() { Method = method, Resamples = 2 } };
        Assert.InRange(rows.Fits(fits, replicates: 19).Count(model => model.Warnings.Any(IsOfSerialCorrelation)), 0, 1);
    }

    private static bool IsOfSerialCorrelation(string warning) => warning.Contains("serially correlated");
}
