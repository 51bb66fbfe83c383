namespace IntervalFda.Tests;

/// <summary>A last reading far outside its series' history is named, and is forecast from all the same.</summary>
public class LastReadingTests
{
    private const int Weeks = 80;

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.1, 3)]
    [InlineData(0.5, 5)]
    [InlineData(3, 1)]
    public void AJumpIsNamedAndForecastFrom(double factor, int days)
    {
        // A price that grows tenfold, so that half of its last value is well inside its history.
        var prices = Series.Autoregressive(1, Weeks, 0.9, null, (week, noise) => 100 + 12 * week + noise);
        var model = prices.Fit(Method.Crm);
        var past = prices.Predictors[0];
        var jumped = past.With(past.Times, past.Values.Select(limit =>
            Arrays.Create(Weeks, 5, (i, j) => (i == Weeks - 1 && j >= 5 - days ? factor : 1) * limit[i, j])));
        var (usual, forecast) = (Forecast(model, past), Forecast(model, jumped));
        Assert.Empty(usual.Warnings);
        Assert.StartsWith("The last reading of 'y'", Assert.Single(forecast.Warnings));
        Assert.Equal(forecast.Warnings, (prices with { Predictors = [jumped] }).PredictWith(model).Warnings);
        Assert.NotEqual(usual.Curves.Lower, forecast.Curves.Lower);
    }

    [Fact]
    public void ACrashAtTheEndOfTheTrainingDataIsFitted()
    {
        var prices = Series.Autoregressive(1, Weeks, 0.9, null, (week, noise) => (week == Weeks ? 30 : 300) + noise);
        Assert.Empty(prices.Fit(Method.Crm).LeftOut);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void OrdinarySeriesAreRarelyNamed(double memory)
    {
        bool IsNamed(int seed)
        {
            var readings = Series.Autoregressive(seed, 20, memory).Response.Values;
            return LastReading.Doubt("y", readings.Select(limit => limit.Flat().ToArray()), new(0, 0)) is not null;
        }

        Assert.InRange(Enumerable.Range(0, 500).Count(IsNamed), 0, 5);
    }

    private static Forecast Forecast(IntervalModel model, IntervalCurves past) =>
        model.Forecast([past], [.. new int?[Weeks - 1], 1], null, null, TestContext.Current.CancellationToken);
}
