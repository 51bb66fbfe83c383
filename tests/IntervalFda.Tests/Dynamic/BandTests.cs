using static IntervalFda.Tests.Dynamic.MadeUp;

namespace IntervalFda.Tests.Dynamic;

public class BandTests
{
    [Fact]
    public void BandsHoldForEachSeriesAndTimeOfDay()
    {
        var times = Hours(6 * 400, step: 4);
        IEnumerable<SeriesRow> One(int s)
        {
            double[] noise = Autoregression(times.Length, 0.5, s);
            return Rows(times, n => noise[n] * (n % 6 == s ? 20 : 1), key: $"s{s}");
        }
        var data = Enumerable.Range(0, 3).SelectMany(One).Data();
        var tested = data.Fit(until: times[6 * 200]).Tested(data);
        Assert.InRange(tested.Coverage(), 0.935, 0.965);
        Assert.InRange(tested.Coverage(band: 1), 0.46, 0.54);
        Assert.All(tested.GroupBy(x => (x.Made.Key, x.Made.Time.Hour)), cell =>
            Assert.InRange(cell.Coverage(), 0.89, 0.99));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(5)]
    public void BandsFollowAChangeInTheSizeOfTheErrors(double size)
    {
        var (times, noise) = (Days(1200), Autoregression(1200, 0.5, 4));
        var data = Rows(times, n => noise[n] * (n < 600 ? 1 : size)).Data();
        var later = data.Fit(until: times[600]).Tested(data)[200..];
        Assert.InRange(later.Coverage(), 0.91, 0.99);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    public void BandsGrowWithTheLeadAsTheErrorsDo(double slope)
    {
        var noises = Enumerable.Range(0, 6).Select(seed => Autoregression(3000, slope, seed));
        SeriesForecast[] forecasts =
            [.. noises.Select(y => Rows(Days(3000), n => y[n]).Data().Fit().Ahead(horizon: 8))];
        foreach (int lead in new[] { 1, 4, 16, 50 })
        {
            double deviation = Math.Sqrt(Enumerable.Range(0, lead).Sum(n => Math.Pow(slope, 2 * n)));
            double reach = forecasts.Select(x => x.Rows[lead - 1]).Average(x => x.Bands[0].Upper.High - x.Upper);
            Assert.InRange(reach / (1.96 * deviation), 0.8, 1.25);
        }
    }

    [Theory]
    [InlineData(24, 30, 0.5)]
    [InlineData(24, 90, 1)]
    [InlineData(6, 4 * 14, 0.8)]
    [InlineData(24 * 7, 110, 0.8)]
    public void BandsHoldAfterAShortHistory(int hours, int count, double slope)
    {
        var times = Hours(count + 7, hours);
        var tested = Enumerable.Range(0, 60).SelectMany(seed =>
        {
            double[] noise = Autoregression(times.Length, slope, seed);
            var data = Rows(times, n => noise[n]).Data();
            return data.Fit(until: times[count], new() { Threads = 1 }).Tested(data);
        });
        Assert.InRange(tested.Coverage(), 0.91, 0.99);
    }
}
