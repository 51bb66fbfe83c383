using static IntervalFda.Tests.Dynamic.MadeUp;

namespace IntervalFda.Tests.Dynamic;

/// <summary>Held-out errors against those of the best forecast that the law of the series allows.</summary>
public class AccuracyTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    [InlineData(1)]
    public void ItNearsTheBestForecastOfAnAutoregressionAroundADailyShape(double slope)
    {
        var (times, noise) = (Hours(8 * 1400, step: 3), Autoregression(8 * 1400, slope, seed: 1));
        var data = Rows(times, n => 10 * Wave(times[n]) + (times[n].DayOfWeek == DayOfWeek.Sunday ? -5 : 0) + noise[n])
            .Data();
        double best = Enumerable.Range(8 * 800, 8 * 600)
            .Average(n => Math.Pow(noise[n] - Math.Pow(slope, n % 8 + 1) * noise[n / 8 * 8 - 1], 2));
        Assert.InRange(data.Fit(until: times[8 * 800]).Tested(data).MeanSquare() / best, 0.95, 1.06);
    }

    [Fact]
    public void ItLearnsACurvedNumberAFlagAFactorAndAWidth()
    {
        const int Count = 900;
        var (times, heat, noise, random) =
            (Days(Count), Autoregression(Count, 0.7, 2), Autoregression(Count, 0, 3), new Random(4));
        double[] flags = Array.ConvertAll(times, _ => random.Next(10) == 0 ? 1.0 : 0),
            widths = Array.ConvertAll(times, _ => random.NextDouble());
        int[] skies = Array.ConvertAll(times, _ => random.Next(3));
        double Centre(int n) => 3 * heat[n] * heat[n] - 20 * flags[n] + (skies[n] == 1 ? 8 : 0) + noise[n];
        var data = new SeriesData(times.Select((time, n) =>
            new SeriesRow("", time, Centre(n) - 9 * widths[n], Centre(n) + 9 * widths[n])).Variable())
        {
            Predictors =
            [
                new("heat", times, [.. heat.Zip(widths, (x, w) => x - w)], [.. heat.Zip(widths, (x, w) => x + w)]),
                Numbers("holiday", times, flags),
                IntervalSeries.Factor("sky", times, [.. skies.Select(sky => "zma"[sky..(sky + 1)])]),
            ],
        };
        var model = data.Fit(until: times[700]).Reloaded();
        Assert.InRange(model.Tested(data).MeanSquare(), 0.8, 1.4);

        double[] Centres(string name) =>
            [.. model.Usual().Single(curve => curve.Name == name).Points.Select(x => (x.Lower + x.Upper) / 2)];
        Assert.Equal(-20, Centres("holiday")[1] - Centres("holiday")[0], 0.7);
        Assert.Equal(8, Centres("sky")[1] - Centres("sky")[0], 0.7);
    }

    [Fact]
    public void APastPredictorHelpsAndIsNotReadAhead()
    {
        var (times, lead, noise) = (Days(900), Autoregression(901, 0, 5), Autoregression(900, 0, 6));
        var response = Rows(times, n => 3 * lead[n] + noise[n]);
        var data = response.Data() with { Past = [Numbers("lead", times, lead[1..])], Period = Period.Day };
        Assert.InRange(data.Fit(until: times[700]).Tested(data).MeanSquare(), 0.8, 1.7);

        var same = data with { Past = [Numbers("lead", times, [.. lead[..900].Select(x => x + 100)])] };
        Assert.InRange(same.Fit(until: times[700]).Tested(same).MeanSquare(), 8, 12);
    }

    [Fact]
    public void TomorrowIsForecastFromTheClose()
    {
        // A walk's limits over a day lie around its last value, wherever that was in the day before.
        var (times, walk) = (Days(1500), Autoregression(1500 * 20, 1, 7).Chunk(20).ToArray());
        double[] low = [.. walk.Select(day => day.Min())], high = [.. walk.Select(day => day.Max())];
        var data = new SeriesData(new("y", times, low, high))
        {
            Past = [Numbers("close", times, [.. walk.Select(day => day[^1])])],
            Period = Period.Day,
        };
        double half = walk.Average(day => day.Max() - day.Min()) / 2;
        double best = Enumerable.Range(1000, 500).Average(n =>
            Math.Pow(low[n] - walk[n - 1][^1] + half, 2) + Math.Pow(high[n] - walk[n - 1][^1] - half, 2)) / 2;
        Assert.InRange(data.Fit(until: times[1000]).Tested(data).MeanSquare() / best, 0.95, 1.06);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void LogsAreTakenWhereTheSeasonGrowsWithTheLevel(bool grows)
    {
        var (times, noise) = (Enumerable.Range(0, 240).Select(Start.AddMonths).ToArray(), Autoregression(240, 0, 8));
        double Season(int n) => (times[n].Month == 12 ? 0.5 : 0) + 0.01 * noise[n];
        var data = Rows(times, n => grows ? 100 * Math.Exp(n / 100.0 + Season(n)) : 100 + 4 * n + 100 * Season(n))
            .Data();
        var model = data.Fit(until: times[216]);
        Assert.Equal(grows, model.IsLog);
        Assert.All(model.Tested(data), x => Assert.Equal(1, x.Made.Upper / x.Truth.Upper, 0.05));
        Assert.Equal(!grows, data.Fit(options: new() { Log = grows ? [] : ["y"] }).IsLog);
    }

    [Fact]
    public void CountsStayAtZeroOrAboveUnlessBoundsOverruleIt()
    {
        var (times, noise) = (Hours(24 * 40), Autoregression(24 * 40, 0.8, 9));
        var data = Rows(times, n => Math.Max(0, Math.Round(9 * Wave(times[n]) + noise[n])), halfRange: 0).Data();
        Assert.Equal(0, data.Fit().Ahead().Rows.Min(row => row.Bands[0].Lower.Low));
        var free = data.Fit(options: new() { Bounds = (double.NegativeInfinity, double.PositiveInfinity) }).Reloaded();
        Assert.True(free.Ahead().Rows.Min(row => row.Bands[0].Lower.Low) < 0);
        Assert.All(free.Ahead().Rows, row => Assert.Equal(row.Lower, row.Upper));
    }

    [Fact]
    public void EachOfManySeriesGetsItsOwnWeekAndSizeOnAnyNumberOfThreads()
    {
        var times = Days(7 * 24);
        IEnumerable<SeriesRow> One(int s)
        {
            double[] noise = Autoregression(times.Length, 0, s);
            return Rows(times, n => (s + 1) * ((n % 7 == s % 7 ? 10 : 0) + noise[n]), key: $"s{s}");
        }
        var data = Enumerable.Range(0, 450).SelectMany(One).Data();
        var model = data.Fit(until: times[7 * 20]);
        var errors = model.Tested(data).GroupBy(x => x.Made.Key)
            .Select((own, s) => own.MeanSquare() / Math.Pow(s + 1, 2));
        Assert.InRange(errors.Average(), 0.95, 1.15);
        Assert.InRange(errors.Max(), 1, 2.5);
        Assert.Equal(model.Ahead().Values(), data.Fit(times[7 * 20], new() { Threads = 1 }).Ahead().Values());
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e12, 0)]
    [InlineData(1, -1e6)]
    public void AChangeOfUnitChangesTheForecastAlike(double factor, double shift)
    {
        var (times, noise) = (Hours(600, step: 4), Autoregression(600, 0.8, 10));
        SeriesForecast Of(double a, double b) =>
            Rows(times, n => a * (3 * Wave(times[n]) + noise[n]) + b, a).Data().Fit().Ahead();
        Assert.All(Of(1, 0).Rows.Zip(Of(factor, shift).Rows), x =>
            Assert.Equal(x.First.Bands[0].Upper.High, (x.Second.Bands[0].Upper.High - shift) / factor, 1e-3));
    }

    [Fact]
    public void AWidthThatNeverChangedInTrainingMayChangeLater()
    {
        var (times, noise) = (Days(400), Autoregression(400, 0.8, 12));
        var data = Rows(times[..300], n => noise[n]).Concat(Rows(times[300..], n => noise[300 + n], 1.5)).Data();
        Assert.InRange(data.Fit(until: times[300]).Tested(data).MeanSquare(), 1, 5);
    }

    [Theory]
    [InlineData("15 minutes", 96 * 20, 96)]
    [InlineData("5 hours", 300, 5)]
    [InlineData("1 day", 14, 7)]
    [InlineData("1 week", 156, 53)]
    [InlineData("1 quarter", 12, 4)]
    [InlineData("1 year", 9, 1)]
    public void ALineGoesOnAtAnyStepOnTheSeriesOwnDates(string step, int count, int rows)
    {
        DateTime Time(int n) => step switch
        {
            "15 minutes" => Start.AddMinutes(15 * n),
            "5 hours" => Start.AddHours(5 * n + 12),
            "1 day" => Start.AddDays(n),
            "1 week" => Start.AddDays(7 * n),
            "1 quarter" => new DateTime(2000, 4, 1).AddMonths(3 * n).AddDays(-1),
            _ => new DateTime(2000 + n, 1, 1),
        };
        double[] noise = Autoregression(count, 0, 11);
        var model = Rows([.. Enumerable.Range(0, count).Select(Time)], n => n - 5 + 0.01 * noise[n]).Data().Fit();
        var forecast = model.Reloaded().Ahead().Rows;
        Assert.Equal(step, model.Calendar.Step.ToString());
        Assert.Equal(Enumerable.Range(count, rows).Select(Time), forecast.Select(row => row.Time));
        Assert.Equal(count + rows - 6, forecast[^1].Centre(), 0.3 * rows);
    }
}
