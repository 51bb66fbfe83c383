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

    [Fact]
    public void TooFewCurvesForTheLevelIsSaid()
    {
        var train = Truth.Sample(1, 18, noise: 0.5);
        var error = Assert.Throws<IntervalFdaException>(() => train.PredictWith(train.Fit(), 0.95));
        Assert.Contains("needs 19 training curves, and there are 18. They allow a level up to 0.947", error.Message);
        Assert.NotNull(train.PredictWith(train.Fit(), 0.947).LowerBand);
    }
}
