using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>The additive model on series whose best forecast is known.</summary>
public class AdditiveSeriesTests
{
    private static readonly DateOnly Monday = new(2021, 1, 4);
    private static readonly FitOptions Additive = new() { Method = Method.Additive };

    private readonly Random random = new(1);

    [Theory]
    [InlineData(1, true)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    public void EachSeriesHasItsOwnWeek(int count, bool hasLag)
    {
        // Each series is quiet on two days of its own, and most so at noon.
        double Usual(int series, int day, int hour) =>
            100 + 30 * hour - ((day + 2 * series) % 7 >= 5 ? 20 + 40 * (hour % 3) : 0);
        var all = Panel(count, 300, points: 4, days: 1, (n, day, hour) => (Usual(n, day, hour) + Noise(2), 5));
        var shop = Relabel(IntervalCurves.Factor("shop", [.. all.Response.Series!]), all);
        var (train, test) = Split(hasLag ? all : all with { Predictors = [shop] }, 230);
        Assert.InRange(Mse(test, Reloaded.Of(train.Fit())), 3.4, 4.9);
    }

    [Fact]
    public void TheDaysOfAMonthHaveTheirWeekdays()
    {
        DateOnly[] months = [.. Enumerable.Range(0, 40).Select(new DateOnly(2020, 1, 1).AddMonths)];
        double[] grid = [.. Enumerable.Range(1, 28).Select(day => (double)day)];
        var y = Arrays.Create(40, 28,
            (i, j) => Noise(1) + (months[i].AddDays(j).DayOfWeek == DayOfWeek.Sunday ? 30 : 0));
        var x = Arrays.Create(40, 28, (_, _) => Noise(1));
        var all = new Sample(
            new("y", grid, y, y) { Dates = months }, [new("x", grid, x, x) { Dates = months }], Additive);
        var model = all.Subset(Enumerable.Range(0, 30)).Fit();
        Assert.InRange(Mse(all.Subset(Enumerable.Range(30, 10)), model), 0.8, 1.25);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APriceFarAboveItsHistoryKeepsItsRange(bool inLogs)
    {
        // The range happens to narrow while the price triples, and then the price grows tenfold again.
        const int Trained = 600, Days = 900;
        double[] close = [.. Walk(Days + 1, day => day < Trained ? 0.002 : 0.008).Select(Math.Exp)];
        double HalfRange(int day) =>
            close[day] * (0.02 - 0.01 * Math.Min(day, Trained) / Trained) * Math.Exp(Noise(0.2));
        var all = Panel(1, Days, points: 1, days: 1, (_, day, _) => (close[day], HalfRange(day)));
        var before = Arrays.Create(Days, 1, (day, _) => close[day] * Math.Exp(Noise(0.003)));
        all = all.With(Relabel(new("close", [1], before, before) { Lag = new("close", 1) }, all));
        var (train, test) = Split(all, Trained);

        var predicted = test.PredictWith(train.Fit(x => x with { Log = inLogs ? ["y", "close"] : [] })).Curves;
        double[] Widths(IntervalCurves curves) => [.. curves.Upper.Minus(curves.Lower).Cast<double>()];
        double[] ratios = [.. Widths(predicted).Zip(Widths(test.Response), (found, seen) => found / seen)];
        Assert.InRange(ratios.Average(), 0.8, 1.5);
        Assert.InRange(ratios.Min(), 0.3, 1);
    }

    [Theory]
    [InlineData(1, BandKind.Adaptive)]
    [InlineData(5, BandKind.Adaptive)]
    [InlineData(5, BandKind.Conformal)]
    public void ANewSeriesReturnsToItsOwnLevel(int trained, BandKind bands)
    {
        double departure = 0;
        var all = Panel(trained + 1, 40, points: 7, days: 7, (series, _, _) =>
            ((series == trained ? 25 : 2 * series) + (departure = 0.5 * departure + Noise(1)), 5));
        var model = Reloaded.Of(all.Subset(Enumerable.Range(0, 40 * trained)).Fit());
        var forecast = Forecast(model, all.Subset(Enumerable.Range(40 * trained, 40)), horizon: 4, bands);
        Assert.All(forecast.Curves.Lower.Rows([1, 2, 3]).Cast<double>(), lower => Assert.Equal(20, lower, 0.8));
        Assert.Contains(forecast.Warnings, warning => warning.Contains($"not fitted to the series 's{trained}'"));
    }

    [Theory]
    [InlineData(0.1, 0, true)]
    [InlineData(0.1, 2, true)]
    [InlineData(0.1, 4, true)]
    [InlineData(20, 2, true)]
    [InlineData(0.6, 3, false)]
    public void AfterASplitOrACrashForecastsGoOnFromTheLastPrice(double factor, int day, bool isInTraining)
    {
        const int Weeks = 84;
        double[] logs = Walk(5 * (Weeks + 1), _ => 0);
        var all = Panel(1, Weeks, points: 5, days: 7, (_, week, j) =>
        {
            double price = Math.Exp(logs[5 * week + j]) * (5 * week + j >= 5 * (Weeks - 1) + day ? factor : 1);
            return (price, price * 0.01 * Math.Exp(Noise(0.2)));
        });
        var model = all.Subset(Enumerable.Range(0, Weeks - (isInTraining ? 1 : 2))).Fit(x => x with { Log = ["y"] });
        var forecast = Forecast(model, all, horizon: 1, BandKind.Adaptive);
        double last = all.Predictors[0].Lower[Weeks - 1, 4];
        Assert.All(forecast.Curves.Lower.Cast<double>(), lower => Assert.Equal(1, lower / last, 0.02));
        Assert.Contains([.. model.Warnings, .. forecast.Warnings], warning => warning.Contains("'y' jumps"));
    }

    [Theory]
    [InlineData(0.9, 10)]
    [InlineData(0.0, 100)]
    public void ASteadySeriesGoesOnFromACrashOnlyIfItIsSmooth(double memory, double expected)
    {
        double departure = 0;
        var all = Panel(1, 600, points: 1, days: 1,
            (_, day, _) => (day >= 597 ? 10 : 100 + (departure = memory * departure + Noise(1)), 1));
        var model = Reloaded.Of(all.Subset(Enumerable.Range(0, 590)).Fit());
        double predicted = all.Subset([597]).PredictWith(model, null, new() { AnyScale = true }).Curves.Lower[0, 0];
        Assert.Equal(expected - 1, predicted, 0.15 * expected);
    }

    [Fact]
    public void OnlyAModelThatKeepsItsDataNamesItsSeries()
    {
        var all = Panel(3, 30, points: 7, days: 7, (series, _, _) => (10 * series + Noise(1), 1));
        IEnumerable<string?> Names(IntervalModel model) => model.Slopes.Select(term => term.Level);
        var model = all.Fit();
        Assert.Contains("s2", Names(model));
        Assert.Contains("s2", Names(Reloaded.Of(all.Fit(options => options with { KeepData = true }))));
        Assert.DoesNotContain("s2", Names(Reloaded.Of(model)));
        Close.To(model.Fitted, all.PredictWith(Reloaded.Of(model)).Curves, 1e-9);
    }

    private static double Mse(Sample test, IntervalModel model) =>
        Errors.MeanSquare(test.Response.Lower, test.PredictWith(model).Curves.Lower);

    /// <summary>Of the last periods of one series, whose earlier ones are its history.</summary>
    private static Forecast Forecast(IntervalModel model, Sample series, int horizon, BandKind bands)
    {
        int known = series.Response.Count - horizon;
        int?[] steps = [.. Arrays.Indices(known + horizon).Select(i => i < known ? (int?)null : i - known + 1)];
        var y = series.Response;
        var seen = y.Values
            .Select(x => Arrays.Create(y.Count, y.Times.Length, (i, j) => i < known ? x[i, j] : double.NaN));
        var options = new PredictOptions { Bands = bands, Observed = y.With(y.Times, seen) };
        return model.Forecast(series.Predictors, steps, [0.9], options, TestContext.Current.CancellationToken);
    }

    private static (Sample Train, Sample Test) Split(Sample all, int periods)
    {
        var isLater = Arrays.Indices(all.Response.Count).ToLookup(i => all.Response.Periods![i] > periods);
        return (all.Subset(isLater[false]), all.Subset(isLater[true]));
    }

    private static IntervalCurves Relabel(IntervalCurves x, Sample like) => new(x.Name, x.Times, x.Values, x.IsScalar)
    {
        Series = like.Response.Series,
        Dates = like.Response.Dates,
        Levels = x.Levels,
        Lag = x.Lag,
    };

    /// <summary>Periods 1, 2, … of each series, so many days apart, each predicted from the last.</summary>
    private static Sample Panel(
        int series, int periods, int points, int days, Func<int, int, int, (double Centre, double HalfRange)> value)
    {
        var values = new (double Centre, double HalfRange)[series * (periods + 1)][];
        for (int row = 0; row < values.Length; row++)
        {
            var (number, period) = Math.DivRem(row, periods + 1);
            values[row] = Array.ConvertAll(Arrays.Indices(points), j => value(number, period, j));
        }
        int[] curves = Arrays.Indices(series * periods);
        IntervalCurves Lagged(int lag)
        {
            double[,] Limit(int sign) => Arrays.Create(curves.Length, points, (i, j) =>
            {
                var (centre, halfRange) = values[i + i / periods + 1 - lag][j];
                return centre + sign * halfRange;
            });
            return new("y", [.. Enumerable.Range(1, points).Select(j => (double)j)], Limit(-1), Limit(1))
            {
                Series = Array.ConvertAll(curves, i => $"s{i / periods}"),
                Periods = Array.ConvertAll(curves, i => 1 + i % periods),
                Dates = Array.ConvertAll(curves, i => Monday.AddDays(days * (1 + i % periods))),
                Lag = lag == 0 ? null : new("y", lag),
            };
        }

        return new(Lagged(0), [Lagged(1)], Additive);
    }

    private double Noise(double deviation) => Normal.Sample(random, 0, deviation);

    /// <summary>The logs of a price that starts at 100 and moves by 1% a day.</summary>
    private double[] Walk(int days, Func<int, double> drift)
    {
        double level = Math.Log(100);
        return [.. Arrays.Indices(days).Select(day => level += drift(day) + Noise(0.01))];
    }
}
