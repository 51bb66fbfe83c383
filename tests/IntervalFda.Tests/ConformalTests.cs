namespace IntervalFda.Tests;

public class ConformalTests
{
    [Fact]
    public void APointwiseBandIsAnOrderStatisticOfRefitResiduals()
    {
        var train = Truth.Sample(1, 30, noise: 0.5);
        var everyone = Enumerable.Range(0, 30);
        double Residual(int i) => Math.Abs(train.Response.Upper[i, 3] -
            train.Subset([i]).PredictWith(train.Subset(everyone.Except([i])).Fit()).Curves.Upper[0, 3]);
        // ⌈31 × 0.9⌉ = 28.
        double expected = everyone.Select(Residual).Order().ElementAt(27);
        var prediction = train.Subset([0]).PredictWith(train.Fit(), 0.9);
        Assert.Equal(BandKind.Conformal, prediction.Bands);
        Assert.Equal(prediction.Curves.Upper[0, 3] + expected, prediction.UpperBand!.Upper[0, 3], 1e-9);
        Assert.Equal(prediction.Curves.Upper[0, 3] - expected, prediction.UpperBand.Lower[0, 3], 1e-9);
    }

    [Theory]
    [InlineData(Method.Crm, Estimator.LeastSquares, false)]
    [InlineData(Method.Crm, Estimator.LeastSquares, true)]
    [InlineData(Method.Flm, Estimator.Pcr, true)]
    [InlineData(Method.Mcm, Estimator.LeastSquares, false)]
    public void NewCurvesAreCoveredAtTheLevel(Method method, Estimator estimator, bool simultaneous)
    {
        // With 19 curves, 90% is exactly the 18th of 20 ranks. A scale that held a curve's own residual would fail.
        var options = new PredictOptions { Bands = BandKind.Conformal, Simultaneous = simultaneous };
        double coverage = Enumerable.Range(1, 400).Average(seed =>
        {
            var model = Truth.Sample(seed, 19, noise: 0.5).Fit(usual => usual with
            {
                Method = method,
                Estimator = estimator,
                Resamples = 16,
                Backend = Backend.Cpu(1),
            });
            var test = Truth.Sample(seed + 1000, 20, noise: 0.5);
            var band = test.PredictWith(model, 0.9, options).UpperBand!;
            bool Holds(int i, int j) =>
                band.Lower[i, j] <= test.Response.Upper[i, j] && test.Response.Upper[i, j] <= band.Upper[i, j];
            var points = Enumerable.Range(0, 15);
            return Enumerable.Range(0, 20).Average(i =>
                simultaneous ? (points.All(j => Holds(i, j)) ? 1 : 0) : points.Count(j => Holds(i, j)) / 15.0);
        });
        Assert.InRange(coverage, 0.88, 0.94);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CurvesThatStopEarlyDoNotNarrowTheBandWhereTheyAreAbsent(bool simultaneous)
    {
        // The noise is twenty times larger in the last five points, which half of the training curves lack.
        static Sample Growing(int seed, int curves, bool hasGaps)
        {
            var (quiet, loud) = (Truth.Sample(seed, curves, noise: 0.1), Truth.Sample(seed, curves, noise: 2));
            double Lower(int i, int j) =>
                j < 10 ? quiet.Response.Lower[i, j] : hasGaps && i % 2 == 0 ? double.NaN : loud.Response.Lower[i, j];
            return quiet with { Response = quiet.Response.Change(Lower, (i, j) => Lower(i, j) + 1) };
        }

        double coverage = Enumerable.Range(1, 100).Average(seed =>
        {
            var test = Growing(seed + 1000, 40, hasGaps: false);
            var model = Growing(seed, 118, hasGaps: true).Fit();
            var band = test.PredictWith(model, 0.9, new() { Simultaneous = simultaneous }).LowerBand!;
            bool Holds(int i, int j) =>
                band.Lower[i, j] <= test.Response.Lower[i, j] && test.Response.Lower[i, j] <= band.Upper[i, j];
            return Enumerable.Range(0, 40).Count(i => Enumerable.Range(simultaneous ? 0 : 14, simultaneous ? 15 : 1)
                .All(j => Holds(i, j))) / 40.0;
        });
        Assert.InRange(coverage, 0.88, 0.94);
    }

    [Fact]
    public void TooFewCurvesForTheLevelIsSaid()
    {
        var train = Truth.Sample(1, 18, noise: 0.5);
        var error = Assert.Throws<IntervalFdaException>(() => train.PredictWith(train.Fit(), 0.95));
        Assert.Contains("needs 19 training curves, and there are 18. They allow a level up to 0.947", error.Message);
        Assert.NotNull(train.PredictWith(train.Fit(), 0.947).LowerBand);
    }
}
