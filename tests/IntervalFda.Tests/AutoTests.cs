namespace IntervalFda.Tests;

public class AutoTests
{
    [Fact]
    public void OnOmansSplitsItHasAThirdOfThePapersErrorWithCalibratedBands()
    {
        var (response, predictors, _) = Samples.Oman("all.csv");
        var all = new IntervalData(response, predictors);
        string[] splits = File.ReadAllLines(DataFiles.External("oman/splits.csv"))[1..];
        Score[] Scores(bool simultaneous) => Array.ConvertAll(splits, line =>
        {
            var isTest = Arrays.Indices(48).ToLookup(i => line.Contains(response.Ids![i], StringComparison.Ordinal));
            return IntervalRegression.Evaluate(all.Subset([.. isTest[false]]), new()
            {
                Methods = [Method.Auto],
                Validation = Validation.Test(all.Subset([.. isTest[true]])),
                Simultaneous = simultaneous,
            }).Listed[0].Mean;
        });

        Score[] pointwise = Scores(false), whole = Scores(true);
        Assert.Equal(25, pointwise.Length);
        Assert.InRange(pointwise.Average(score => score.Mse), 0, 5.5);
        foreach (int side in new[] { 0, 1 })
        {
            Assert.InRange(pointwise.Average(score => score.Limits[side].Coverage), 0.93, 0.975);
            Assert.InRange(pointwise.Average(score => score.Limits[side].Width), 0, 12.5);
            Assert.InRange(whole.Average(score => score.Limits[side].CurveCoverage), 0.93, 1);
        }
    }

    [Fact]
    public void OnNewYorksWeatherTheDefaultFitPredictsAsWellAsTheBestMethod()
    {
        var (train, test) = (Samples.Nyc("train.csv") with { Options = new() }, Samples.Nyc("test.csv"));
        var predicted = test.PredictWith(train.Fit()).Curves;
        Assert.InRange(ErrorSums.Of(test.Response.Values, predicted.Values).Mse, 0, 50);
    }

    [Fact]
    public void EachCandidatesErrorIsThatOfItsOwnFitsToTheSameFolds()
    {
        var all = Truth.Sample(1, 30, noise: 0.3);
        var model = all.Fit(Method.Auto);
        var candidates = model.Selection!.Candidates;
        Assert.Equal(("folds", 11), (model.Selection.Validation, candidates.Count));
        Assert.Equal(candidates.OrderBy(candidate => candidate.Mse), candidates);
        Assert.Equal((candidates[0].Method, candidates[0].Penalty), (model.Method, model.Penalty));
        Assert.Contains(candidates, candidate => candidate.Method == Method.Additive);
        double FoldError(int fold)
        {
            var isTest = Arrays.Indices(30).ToLookup(i => i % 5 == fold);
            var test = all.Subset(isTest[true]);
            var predicted = test.PredictWith(all.Subset(isTest[false]).Fit(Method.Crm)).Curves;
            return (Errors.MeanSquare(test.Response.Lower, predicted.Lower) +
                Errors.MeanSquare(test.Response.Upper, predicted.Upper)) / 2;
        }

        double found = candidates.Single(x => x is { Method: Method.Crm, Penalty: null }).Mse;
        Assert.Equal(Arrays.Indices(5).Average(FoldError), found, 1e-8);
    }

    [Fact]
    public void WithNoMethodOnlyThoseThatTakeEveryOptionAreCompared()
    {
        var sample = Samples.Random(1, 20, 12, predictors: 1);
        string Compared(FitOptions options)
        {
            var model = (sample with { Options = options }).Fit();
            var methods = model.Selection?.Candidates.Select(candidate => candidate.Method) ?? [model.Method];
            return string.Join(' ', methods.Distinct().Order()) + (model.Selection is null ? " alone" : "");
        }

        Assert.Equal("Mcm Flm Cm Crm Bcrm Additive", Compared(new()));
        Assert.Equal("Mcm Flm Cm Crm Bcrm Additive", Compared(new() { Method = Method.Auto, Resamples = 50 }));
        Assert.Equal("Mcm Flm Cm Crm Bcrm", Compared(new() { Basis = new() { Size = 4 } }));
        Assert.Equal("Flm Cm Crm Bcrm", Compared(new() { Estimator = Estimator.Pcr }));
        Assert.Equal("Additive alone", Compared(new() { Terms = [TermKind.Surfaces] }));
        FitOptions[] resampling =
            [new() { Resamples = 50 }, new() { Keep = 10 }, new() { Tolerance = 0.1 }, new() { Fast = false }];
        Assert.All(resampling, options => Assert.Equal("Mcm alone", Compared(options)));
        var error = Assert.Throws<InvalidOptionException>(() => Compared(new() { Resamples = 50, Terms = [] }));
        Assert.Contains("No method takes all of these options", error.Message);
    }

    [Fact]
    public void TwoCurvesAreTooFewToCompareAndGetCrm() =>
        Assert.Equal(Method.Crm, (Samples.Random(1, 2, 6) with { Options = new() }).Fit().Method);

    /// <summary>Under the larger noise, a fit with no width has nearly the same error as the right one.</summary>
    [Theory]
    [InlineData(10, 0.1)]
    [InlineData(0.05, 5)]
    public void AWidthThatNoPredictorHasIsKept(double halfRange, double noise)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            double[] x = [.. Arrays.Indices(60).Select(_ => 10 * random.NextDouble())];
            double[] y = Array.ConvertAll(x, value => 2 * value + noise * (random.NextDouble() - 0.5));
            var sample = new Sample(
                IntervalCurves.Scalar("y", [.. y.Select(c => c - halfRange)], [.. y.Select(c => c + halfRange)]),
                [IntervalCurves.Scalar("x", x, x)], new());
            var predicted = sample.PredictWith(sample.Fit()).Curves;
            Assert.Equal(2 * halfRange, predicted.Upper[0, 0] - predicted.Lower[0, 0], 0.01 * halfRange);
            Assert.Equal(2 * x[0] - halfRange, predicted.Lower[0, 0], 0.3 * noise);
        }
    }

    [Fact]
    public void CurvesThatFollowEachOtherAreValidatedForward()
    {
        var train = Truth.Sample(1, 40, noise: 0.3);
        var y = train.Response;
        var dated = new IntervalCurves("y", y.Grid, y.Lower, y.Upper) { Periods = [.. Enumerable.Range(0, 40)] };
        Assert.Equal("forward", (train with { Response = dated }).Fit(Method.Auto).Selection!.Validation);
    }
}
