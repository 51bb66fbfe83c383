namespace IntervalFda.Tests;

public class AdaptiveBandTests
{
    private static readonly PredictOptions Adaptive = new() { Bands = BandKind.Adaptive };

    [Theory]
    [InlineData(Method.Additive)]
    [InlineData(Method.Crm)]
    public void BandsFollowAStormThatTrainingNeverSaw(Method method)
    {
        // The noise is five times as large in weeks 400 to 599.
        var all = Series.Autoregressive(1, 800, 0.8, week => week is >= 400 and < 600 ? 5 : 1);
        var model = all.Subset(Enumerable.Range(0, 300)).Fit(method);
        double Coverage(BandKind kind, int first)
        {
            var band = all.PredictWith(model, 0.9, new() { Bands = kind, Observed = all.Response }).LowerBand!;
            return Inside(all.Response.Lower, band, Enumerable.Range(first, 200));
        }

        Assert.InRange(Coverage(BandKind.Conformal, 400), 0, 0.5);
        Assert.InRange(Coverage(BandKind.Adaptive, 400), 0.88, 0.92);
        Assert.InRange(Coverage(BandKind.Adaptive, 600), 0.88, 0.92);
        Assert.Equal(BandKind.Adaptive, all.PredictWith(model, 0.9).Bands);
    }

    [Theory]
    [InlineData(Method.Additive)]
    [InlineData(Method.Crm)]
    public void ABandDependsOnEarlierPeriodsAloneAndTheModelKeepsWhereTrainingEnded(Method method)
    {
        var all = Series.Autoregressive(1, 200, 0.8);
        var model = Reloaded.Of(all.Subset(Enumerable.Range(0, 150)).Fit(method));
        Assert.Empty(model.Metadata);
        double[,] Edge(Sample sample) =>
            sample.PredictWith(model, 0.95, Adaptive with { Observed = sample.Response }).UpperBand!.Upper;

        double[,] whole = Edge(all);
        int[] later = [.. Enumerable.Range(150, 50)], until = [.. Enumerable.Range(0, 180)];
        Close.To(whole.Rows(later), Edge(all.Subset(later)), 0);
        Close.To(whole.Rows(until), Edge(all.Subset(until)), 0);
        // Week 180 is row 179, and the predictor of row 180.
        double[,] changed = Edge(Series.Autoregressive(1, 200, 0.8, change: (week, x) => week == 180 ? x + 50 : x));
        Close.To(whole.Rows(until), changed.Rows(until), 0);
        Assert.True(changed[182, 0] > whole[182, 0] + 1);
    }

    [Theory]
    [InlineData(Method.Additive)]
    [InlineData(Method.Crm)]
    public void NumberedPeriodsOfTrainingAreReplayedOnce(Method method)
    {
        var all = Series.WholeCurves(1, 80);
        var model = Reloaded.Of(all.Subset(Enumerable.Range(0, 60)).Fit(method));
        double[,] Edge(Sample sample) =>
            sample.PredictWith(model, 0.9, Adaptive with { Observed = sample.Response }).UpperBand!.Upper;

        int[] later = [.. Enumerable.Range(60, 20)];
        Close.To(Edge(all.Subset(later)), Edge(all).Rows(later), 0);
    }

    [Fact]
    public void DataThatLackThePeriodsSinceTrainingAreRefusedByName()
    {
        var all = Series.Autoregressive(1, 200, 0.8);
        var model = Reloaded.Of(all.Subset(Enumerable.Range(0, 150)).Fit(Method.Crm));
        Prediction From(params IEnumerable<int> rows) => all.Subset(rows).PredictWith(model, 0.9);
        const string Said = "that of 2002-11-18. The data lack the periods between that one and that of 2003-11-03";
        Assert.Contains(Said, Assert.Throws<IntervalFdaException>(() => From(199)).Message);
        Assert.Contains(Said, Assert.Throws<IntervalFdaException>(() => From(148, 149, 199)).Message);
        // A file that begins where training ended has no past for its first period.
        Assert.NotNull(From(151, 152).LowerBand);
        Assert.NotNull(all.Subset([199]).PredictWith(model, 0.9, new() { Bands = BandKind.Conformal }).LowerBand);
    }

    [Fact]
    public void AStormIsForgottenOverALaterHole()
    {
        var all = Series.Autoregressive(1, 500, 0.8, week => week is >= 300 and < 340 ? 5 : 1);
        var model = all.Subset(Enumerable.Range(0, 300)).Fit(Method.Crm);
        var data = all.Subset([.. Enumerable.Range(300, 35), 499]);
        var band = data.PredictWith(model, 0.95, new() { Observed = data.Response }).LowerBand!;
        Assert.Equal(1.96, (band.Upper[35, 0] - band.Lower[35, 0]) / 2, 0.4);
    }

    [Fact]
    public void UnknownGroupsAreMentionedOnceInAnEvaluation()
    {
        var sample = Truth.Sample(1, 40, 1);
        string[] groups = [.. Enumerable.Range(0, 40).Select(i => $"{(char)('a' + i % 8)}")];
        IntervalCurves Grouped(IntervalCurves x) => new(x.Name, x.Grid, x.Lower, x.Upper) { Groups = groups };
        var evaluation = IntervalRegression.Evaluate(
            new(Grouped(sample.Response), [.. sample.Predictors.Select(Grouped)]),
            new() { Methods = [Method.Cm], Validation = Validation.Folds(4), Bands = BandKind.Adaptive },
            null, TestContext.Current.CancellationToken);
        Assert.Single(evaluation.Warnings, warning => warning.Contains("the common width"));
    }

    [Fact]
    public void WithoutLagsEachSeriesGetsItsOwnWidth()
    {
        static Sample Stations(int seed)
        {
            var random = new Random(seed);
            string[] series = [.. Enumerable.Range(0, 400).Select(i => i < 200 ? "calm" : "wild")];
            var y = Arrays.Create(400, 5, (i, _) => (i < 200 ? 1 : 10) * (random.NextDouble() - 0.5));
            var x = Samples.Noise(random, "x", 400, [0]);
            return new(
                new("y", Samples.Grid(5), y, y) { Series = series },
                [new("x", [0], x.Lower, x.Upper) { Series = series }], new() { Method = Method.Crm });
        }

        var (model, test) = (Stations(1).Fit(), Stations(2));
        var band = test.PredictWith(model, 0.8, Adaptive).LowerBand!;
        Assert.InRange(Inside(test.Response.Lower, band, Enumerable.Range(0, 200)), 0.76, 0.86);
        Assert.InRange(Inside(test.Response.Lower, band, Enumerable.Range(200, 200)), 0.76, 0.86);

        var plain = Truth.Sample(1, 30, 1);
        var error = Assert.Throws<InvalidOptionException>(() => plain.PredictWith(plain.Fit(), 0.8, Adaptive));
        Assert.Contains("need a model with lags", error.Message);
    }

    private static double Inside(double[,] y, IntervalCurves band, IEnumerable<int> curves) => curves.Average(
        i => Enumerable.Range(0, 5).Count(j => band.Lower[i, j] <= y[i, j] && y[i, j] <= band.Upper[i, j]) / 5.0);
}
