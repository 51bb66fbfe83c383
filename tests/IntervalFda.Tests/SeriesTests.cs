using CsCheck;
using IntervalFda.TimeSeries;
using static IntervalFda.Testing.Cases;

namespace IntervalFda.Tests;

/// <summary>Series from arrays. Each value tells its own day, so the calendar gives the right answers.</summary>
public class SeriesTests
{
    private const int Weeks = 40;

    private static readonly DateTime Monday = new(2019, 12, 2);
    private static readonly FitOptions Crm = new() { Method = Method.Crm };

    /// <summary>Holes lie in the first half, so that a forecast has its past.</summary>
    private static readonly Gen<Shape> Shapes = Gen.Select(
        OneOf(Period.Week, Period.Day), OneOf(7, 5), Gen.Int[1, 3], Gen.Int[3, Weeks / 2].Array[0, 3], Gen.Int[0, 4],
        (period, open, lag, holes, unfinished) => new Shape(period, open, lag, holes, unfinished));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ALagTakesTheValuesOfThatManyPeriodsBefore() => Shapes.Check(60, shape =>
    {
        var curves = SeriesCutter.Training(shape.Data(Trend), new(Cancellation));
        var (y, past) = (curves.Response!, curves.Predictors[0]);
        int[] starts = shape.Starts();
        Assert.Equal(starts.Where(start => shape.Before(start, shape.Lag) is not null), y.Dates!.Select(Day));
        foreach (var (i, start) in y.Dates!.Select(Day).Index())
        {
            Assert.Equal(Trend(start), y.Lower[i, 0]);
            Assert.Equal(Trend(shape.Before(start, shape.Lag)!.Value), past.Lower[i, 0]);
        }
    });

    [Fact]
    public void AHoleBreaksTheChainOfPeriodsAndAClosedDayDoesNot() => Shapes.Check(60, shape =>
    {
        // Hardly any value differs from its neighbour, so only the calendar can tell.
        var y = SeriesCutter.Training(shape.Data(day => day == 1 ? 2 : 1), new(Cancellation)).Response!;
        int[] starts = [.. y.Dates!.Select(Day)];
        Assert.Equal(starts.Select(start => Array.IndexOf(starts, shape.Before(start, 1) ?? -1)), PeriodLinks.Of(y));
    });

    [Fact]
    public void ASavedModelContinuesATrendOnTheSeriesOwnNextDays() => Shapes.Check(16, shape =>
    {
        // A market's days follow each other across closures, so its trend counts the days that it has.
        int[] days = [.. shape.Days(), .. Enumerable.Range(shape.Days()[^1] + 1, 35).Where(shape.IsOpen)];
        double Value(int day) => Trend(shape.IsMarket ? Array.IndexOf(days, day) : day);
        var data = shape.Data(Value);
        using var file = new MemoryStream();
        Forecasting.FitRegression(data, Crm, null, Cancellation).Save(file);
        file.Position = 0;

        var rows = IntervalModel.Load(file).ForecastSeries(new(data.Response), 3, null, null, Cancellation).Rows;

        int count = shape.Period == Period.Day ? 3 : 3 * shape.Open + shape.Unfinished;
        Assert.Equal(days.Skip(shape.Days().Length).Take(count), rows.Select(row => (row.Time - Monday).Days));
        Assert.All(rows, row => Assert.Equal(Monday.AddDays(shape.Days()[^1]), row.Origin));
        Assert.All(rows, row => Assert.Equal(Value((row.Time - Monday).Days), row.Lower, 1e-4));
        Assert.Equal(3, rows[^1].Step);
    });

    [Fact]
    public void ALongerHorizonChangesNoEarlierForecastOrBand() => Shapes.Check(4, shape =>
    {
        var data = shape.Data(Noise);
        var model = Forecasting.FitRegression(data, Crm, null, Cancellation);
        (DateTime, double, RowBand)[] Ahead(int horizon) => [.. model
            .ForecastSeries(data, horizon, [0.8], null, Cancellation).Rows.Select(x => (x.Time, x.Upper, x.Bands[0]))];
        var near = Ahead(1);
        Assert.NotEmpty(near);
        Assert.Equal(near, Ahead(3).Take(near.Length));
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ABacktestForecastsWhatTheRowsBeforeEachOriginWouldGive(int horizon)
    {
        var data = new Shape(Period.Week, 7, 1, [9], 0).Data(Noise);
        var options = new EvaluationOptions
        {
            Methods = [Method.Crm],
            Validation = Validation.Forward(2),
            Horizon = horizon,
            Level = 0.8,
            KeepPredictions = true,
        };

        var steps = Forecasting.Evaluate(data, options, null, Cancellation).Listed[0].Predictions;

        DateTime OriginOf(ForecastRow row) => Monday.AddDays(7 * ((row.Time - Monday).Days / 7 - horizon + 1));
        foreach (var step in steps)
        {
            var model = Forecasting.FitRegression(data.Before(OriginOf(step.Rows[0])), Crm, null, Cancellation);
            foreach (var week in step.Rows.GroupBy(OriginOf))
            {
                var alone = model.ForecastSeries(data.KnownAt(week.Key), horizon, [0.8], null, Cancellation).Rows;
                static double[] Numbers(ForecastRow row) => [row.Time.Day, row.Lower, row.Bands[0].Upper.High];
                Assert.Equal(alone.Where(row => row.Step == horizon).SelectMany(Numbers), week.SelectMany(Numbers),
                    (a, b) => Math.Abs(a - b) < 1e-9);
            }
        }
    }

    [Fact]
    public void APredictorWithoutKeysHoldsForEverySeries()
    {
        DateTime[] times = [.. Enumerable.Range(0, 60).Select(day => Monday.AddDays(day))];
        double[] x = [.. Enumerable.Range(0, 60).Select(Noise)], y = [.. x[..59], .. x[..59]];
        string[] keys = [.. y.Select((_, i) => i < 59 ? "a" : "b")];
        var data = new SeriesData(new("y", [.. times[..59], .. times[..59]], y, y, keys))
        {
            Predictors = [new("x", times, x, x)],
            Period = Period.Day,
        };
        var model = Forecasting.FitRegression(data, Crm, null, Cancellation);

        var rows = model.ForecastSeries(data, 1, null, null, Cancellation).Rows;

        Assert.Equal(["a", "b"], rows.Select(row => row.Key));
        Assert.All(rows, row => Assert.Equal(x[59], row.Lower, 1e-6));
        Assert.Contains("needs 'x'", Assert.Throws<IntervalFdaException>(
            () => model.ForecastSeries(new(data.Response), 1, null, null, Cancellation)).Message);
    }

    [Fact]
    public void ARepeatedTimeIsRefusedByName() => Assert.Contains(
        "'y' of 'a' at 2019-12-02 is given twice",
        Assert.Throws<IntervalFdaException>(
            () => new IntervalSeries("y", [Monday, Monday, Monday], [1, 2, 3], [1, 2, 3], ["a", "b", "a"])).Message);

    [Fact]
    public void AFailingCaseIsShrunk() =>
        Assert.Throws<CsCheckException>(() => Gen.Int[0, 1000].Check(100, n => Assert.True(n < 10)));

    private static double Trend(int day) => 100 + day;

    private static double Noise(int day) => 10 + Math.Sin(day * day) + Math.Sin(day / 9.0);

    private static int Day(DateOnly date) => date.DayNumber - DateOnly.FromDateTime(Monday).DayNumber;

    /// <summary>Daily rows, with days counted from <see cref="Monday"/>.</summary>
    /// <param name="Period">A week or a day.</param>
    /// <param name="Open">How many days of the week have rows.</param>
    /// <param name="Lag">The one lag.</param>
    /// <param name="Holes">Weeks without rows, rounded down to threes so that none adjoins another.</param>
    /// <param name="Unfinished">How many days the last week lacks.</param>
    private sealed record Shape(Period Period, int Open, int Lag, int[] Holes, int Unfinished)
    {
        public bool IsMarket => Period == Period.Day && Open < 7;

        public bool IsOpen(int day) => day % 7 < Open;

        public int[] Days() => [.. Enumerable.Range(0, 7 * Weeks)
            .Where(day => IsOpen(day) && !Holes.Any(week => day / 7 == week / 3 * 3)).SkipLast(Unfinished)];

        /// <summary>The first day of each period that has at least half of its rows.</summary>
        public int[] Starts() => Period == Period.Day
            ? Days()
            : [.. Days().CountBy(day => day / 7 * 7).Where(week => 2 * week.Value >= Open).Select(week => week.Key)];

        public int? Before(int start, int periods)
        {
            int[] starts = Starts();
            int index = IsMarket
                ? Array.IndexOf(starts, start) - periods
                : Array.IndexOf(starts, start - periods * (Period == Period.Day ? 1 : 7));
            return index < 0 ? null : starts[index];
        }

        public SeriesData Data(Func<int, double> value)
        {
            int[] days = [.. Days().Reverse()];
            double[] lower = [.. days.Select(value)];
            var series = new IntervalSeries(
                "y", [.. days.Select(day => Monday.AddDays(day))], lower, [.. lower.Select(x => 1.5 * x)]);
            return new(series) { Period = Period, Lags = [Lag] };
        }
    }
}
