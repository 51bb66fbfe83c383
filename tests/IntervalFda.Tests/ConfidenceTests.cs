namespace IntervalFda.Tests;

/// <summary>How often 95% intervals and bands hold a known β, and when there are none.</summary>
public class ConfidenceTests
{
    private static readonly Dictionary<string, FitOptions> Ways = new()
    {
        ["mcm"] = new() { Method = Method.Mcm, Resamples = 2 },
        ["ccrm"] = new() { Method = Method.Ccrm },
        ["penalised bcrm"] = new() { Method = Method.Bcrm, Penalty = new(1) },
        ["pcr"] = new() { Method = Method.Crm, Estimator = Estimator.Pcr, Components = 1 },
        ["robust"] = new() { Method = Method.Cm, Estimator = Estimator.Robust },
        ["auto"] = new(),
    };

    [Theory]
    [InlineData("mcm", 1)]
    [InlineData("ccrm", 1)]
    [InlineData("robust", 1)]
    [InlineData("auto", 1)]
    [InlineData("mcm", 5)]
    [InlineData("penalised bcrm", 5)]
    [InlineData("pcr", 5)]
    public void IntervalsAndBandsHoldTheTrueBeta(string way, int points)
    {
        var scenario = new Scenario(50, points) { Overlap = 0.7, Options = Ways[way] };
        var values = scenario.Fits(points == 1 ? 400 : 200, replicates: 39).Select(model => model.Slopes)
            .SelectMany(slopes => new[] { (slopes[0].Evaluate(), 1), (slopes[1].Evaluate(), 0) }).ToArray();
        double[] Shares(Func<TermValues, Spread> spread) => Array.ConvertAll(
            values, x => Held(x.Item1, spread(x.Item1), (s, t) => x.Item2 * scenario.Beta(s, t)));

        double pointwise = Shares(x => x.Bootstrap!).Average();
        double whole = Shares(x => x.Simultaneous!).Average(share => share == 1 ? 1 : 0);
        TestContext.Current.TestOutputHelper!.WriteLine($"{way} {points}: {pointwise:P1}, bands {whole:P1}");
        Assert.InRange(pointwise, 0.91, 0.98);
        Assert.InRange(whole, 0.91, 0.98);
    }

    [Fact]
    public void EachLimitsInterceptIsHeld()
    {
        // The slope of 1 carries over the predictor's mean half-range, which is the response's.
        var scenario = new Scenario(50) { HalfRange = 5, Options = Ways["mcm"] };
        IntervalModel[] models = [.. Enumerable.Range(1, 400).Select(seed => scenario.Sample(seed))
            .Select(x => x.With(Samples.Noise(new((int)x.Options.Seed), "z", 50, [0, 1]).Map(value => value - 11)))
            .Select(x => x.Fit(options => options with { Bootstrap = 19 }))];
        double Coverage(int limit) => models.Select(model => model.Intercepts[limit].Evaluate())
            .Average(values => Held(values, values.Bootstrap!, (_, _) => 1));
        Assert.InRange(Coverage(0), 0.91, 0.98);
        Assert.InRange(Coverage(1), 0.91, 0.98);
    }

    [Theory]
    [InlineData("mcm")]
    [InlineData("penalised bcrm")]
    public void TheUnshrunkFitIsPlainLeastSquares(string way)
    {
        var sample = new Scenario(60) { Options = Ways[way] with { Bootstrap = 19 } }.Sample(1);
        var plain = sample.Fit(_ => new() { Method = way == "mcm" ? Method.Cm : Method.Bcrm }).Slopes[0].Evaluate();
        var shrunk = sample.Fit().Slopes[0].Evaluate();
        Close.To(plain.Estimate, shrunk.Unshrunk!, 1e-12);
        Assert.InRange(shrunk.Estimate[0, 0] / plain.Estimate[0, 0], 0.2, 0.8);
    }

    [Fact]
    public void TheIntervalOfTwoMeansIsStudents()
    {
        // Two levels of 4 values, with variances of 5/3 and 20/3. Student's quantile on 6 degrees of freedom is 2.447.
        double[] y = [1, 2, 3, 4, 12, 14, 16, 18], x = [0, 0, 0, 0, 1, 1, 1, 1];
        int[] order = [0, 5, 3, 6, 1, 7, 2, 4];
        IntervalCurves Plain(string name, double[] values) => IntervalCurves.Scalar(name, values, values).Subset(order);
        var slope = new Sample(Plain("y", y), [Plain("x", x)], new() { Method = Method.Cm, Bootstrap = 20_000 })
            .Fit().Slopes[0].Evaluate().Bootstrap!;
        double error = Math.Sqrt(25 / 12.0);
        Assert.Equal(error, slope.Deviation[0, 0], 0.015 * error);
        Assert.Equal(12.5 + 2.447 * slope.Deviation[0, 0], slope.High[0, 0], 1e-3);
    }

    [Fact]
    public void ABetaThatTheDataDoNotDetermineHasNoInterval()
    {
        var sample = new Scenario(60, 8) { Options = Ways["mcm"] with { Bootstrap = 19 } }.Sample(1);
        // Cubics vary in only four of six directions.
        var model = sample.Fit(options => options with
        {
            Basis = new() { Size = 4 },
            Bases = new Dictionary<string, BasisOptions> { ["x2"] = new() { Size = 6 } },
        });
        Assert.True(double.IsFinite(model.Slopes[0].Evaluate().Bootstrap!.Low[0, 0]));
        Assert.True(double.IsNaN(model.Slopes[1].Evaluate().Bootstrap!.Low[0, 0]));
        Assert.Contains("'x2': the design's rank is too low", Assert.Single(model.Bootstrap!.Withheld));
        Assert.Contains(model.Bootstrap.Withheld[0], model.Warnings);
    }

    [Fact]
    public void ALevelThatIsSeenOnceHasNoInterval()
    {
        var sample = new Scenario(61).Sample(1);
        var factor = IntervalCurves.Factor("f", ["once", .. Enumerable.Range(1, 60).Select(i => $"{i % 20}")]);
        var levels = sample.With(factor).Fit(options => options with { Bootstrap = 19 }).Slopes.Skip(2);
        Assert.All(levels, term =>
            Assert.Equal(term.Level == "once", double.IsNaN(term.Evaluate().Bootstrap!.Low[0, 0])));
    }

    [Fact]
    public void TheAdditiveModelHasTestsButNoIntervalsAndSoIsNotChosenForThem()
    {
        var sample = new Scenario(60) { Options = new() { Bootstrap = 19 } }.Sample(1);
        var additive = sample.Fit(Method.Additive);
        Assert.Equal(0.05, additive.Bootstrap!.PValues[0]);
        Assert.True(double.IsNaN(additive.Slopes[0].Evaluate().Bootstrap!.Low[0, 0]));
        Assert.Contains("Method = crm", Assert.Single(additive.Bootstrap.Withheld));

        static bool HasAdditive(IntervalModel model) =>
            model.Selection!.Candidates.Any(x => x.Method == Method.Additive);
        Assert.False(HasAdditive(sample.Fit()));
        Assert.True(HasAdditive(sample.Fit(options => options with { Bootstrap = 0 })));
    }

    /// <summary>The share of the points at which an interval holds the truth.</summary>
    internal static double Held(TermValues values, Spread spread, Func<double, double, double> truth) => (
        from i in Arrays.Indices(values.S.Count)
        from j in Arrays.Indices(values.T.Count)
        let beta = truth(values.S[i], values.T[j])
        select spread.Low[i, j] <= beta && beta <= spread.High[i, j] ? 1.0 : 0).Average();
}
