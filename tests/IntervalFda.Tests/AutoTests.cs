namespace IntervalFda.Tests;

public class AutoTests
{
    [Fact]
    public void OnOmansSplitsItHalvesThePapersErrorWithCalibratedBands()
    {
        var (response, predictors, options) = Samples.Oman("all.csv");
        var all = new IntervalData(response, predictors);
        string[] splits = File.ReadAllLines(DataFiles.External("oman/splits.csv"))[1..];
        Score[] Scores(bool simultaneous) => Array.ConvertAll(splits, line =>
        {
            var isTest = Arrays.Indices(48).ToLookup(i => line.Contains(response.Ids![i], StringComparison.Ordinal));
            return IntervalRegression.Evaluate(all.Subset([.. isTest[false]]), new()
            {
                Fit = options,
                Methods = [Method.Auto],
                Validation = Validation.Test(all.Subset([.. isTest[true]])),
                Simultaneous = simultaneous,
            }).Listed[0].Mean;
        });

        Score[] pointwise = Scores(false), whole = Scores(true);
        Assert.Equal(25, pointwise.Length);
        Assert.InRange(pointwise.Average(score => score.Mse), 0, 7.2);
        foreach (int side in new[] { 0, 1 })
        {
            Assert.InRange(pointwise.Average(score => score.Limits[side].Coverage), 0.93, 0.975);
            Assert.InRange(pointwise.Average(score => score.Limits[side].Width), 0, 12.5);
            Assert.InRange(whole.Average(score => score.Limits[side].CurveCoverage), 0.93, 1);
        }
    }

    [Theory]
    [InlineData(25)]
    [InlineData(90)]
    public void OnNewYorksWeatherItBeatsEveryUnpenalisedMethod(int curves)
    {
        var (response, predictors, options) = Samples.Nyc("train.csv");
        var evaluation = IntervalRegression.Evaluate(
            new(response, predictors),
            new() { Fit = options with { Resamples = 100 }, Validation = Validation.Random(20, curves), Level = null },
            cancellation: TestContext.Current.CancellationToken);
        Assert.Equal("auto", evaluation.Methods[0].Name);
        Assert.Equal(20, evaluation.Methods[0].Chosen.Count);
    }

    [Fact]
    public void ItSaysWhatItTriedAndFitsTheBest()
    {
        var train = Samples.Nyc("train.csv");
        var model = train.Fit(Method.Auto);
        var candidates = model.Selection!.Candidates;
        Assert.Equal(("leave-one-out", 10), (model.Selection.Validation, candidates.Count));
        Assert.Equal(candidates.OrderBy(candidate => candidate.Mse), candidates);
        var named = train.Fit(options => options with { Method = candidates[0].Method, Penalty = Penalty.Auto });
        Close.To(named.Fitted, model.Fitted, 0);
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
