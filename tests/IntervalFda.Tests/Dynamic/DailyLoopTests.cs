using CsCheck;
using static IntervalFda.Tests.Dynamic.MadeUp;

namespace IntervalFda.Tests.Dynamic;

/// <summary>One model of three series, four values a day, and what may come after it.</summary>
public class DailyLoopTests
{
    private const int Trained = 4 * 100, Count = 4 * 160;

    private static readonly DateTime[] Times = Hours(Count, step: 6);
    private static readonly double[] Heat = Autoregression(Count, 0.8, 20);
    private static readonly SeriesData All = With(Enumerable.Range(0, 3).SelectMany(s => One(s)));
    private static readonly DynamicModel Model = All.Fit(until: Times[Trained], new() { Log = [] });
    private static readonly Gen<(int[] Lengths, int Seed)> Updates = Gen.Select(Gen.Int[1, 50].Array[4], Gen.Int);

    [Fact]
    public void UpdatingAndReplayingGiveTheSameNumbers() => Updates.Check(15, x =>
    {
        var (lengths, random) = (x.Lengths, new Random(x.Seed));
        SeriesRow Spoilt(SeriesRow row) => random.Next(30) switch
        {
            0 or 1 => row with { Lower = double.NaN, Upper = double.NaN },
            2 when row.Key == "s1" => row with { Lower = 999, Upper = 999 },
            _ => row,
        };
        var rows = All.Response.Rows.Concat(One(3).Skip(Trained + 9))
            .Select(row => row.Time < Times[Trained] || row.Key == "s0" ? row : Spoilt(row));
        var (data, model, from) = (With(rows), Model, Trained);
        foreach (int length in lengths)
        {
            model = model.After(data.Between(Times[from], Times[from += length])).Reloaded();
        }
        double[] updated = model.Ahead(With([]), horizon: 2).Values();
        Assert.Equal(Model.Ahead(data.Between(Times[Trained], Times[from]), horizon: 2).Values(), updated);
        Assert.Equal(Model.Ahead(data.Between(Start, Times[from]), horizon: 2).Values(), updated);
    });

    [Fact]
    public void APredictionIsTheForecastFromThePeriodBeforeWhateverComesLater()
    {
        var predicted = Model.Predict(All.Between(Times[Trained], Times[^1]), [0.95], null, Cancellation).Rows;
        var forecast = Model.Ahead(All.Between(Start, Times[Trained + 20]));
        Assert.Equal(forecast.Values(),
            new SeriesForecast([.. predicted.Where(row => row.Time.Date == Times[Trained + 20])], []).Values());
    }

    [Fact]
    public void OldRowsArePredictedFromTheirOwnPast()
    {
        var old = Model.Predict(All.Between(Times[40], Times[200]), null, null, Cancellation);
        Assert.Equal(3 * 156, old.Rows.Count);
        Assert.All(old.Rows, row => Assert.Equal(row.Time.Date.AddHours(-6), row.Origin));
        Assert.Contains("12 rows in a series' first period", Assert.Single(old.Warnings));
    }

    [Fact]
    public void AForecastStartsAtAnyTimeOfDay()
    {
        var rows = Model.Ahead(All.Between(Times[Trained], Times[Trained + 1])).Rows.Where(row => row.Key == "s0");
        Assert.Equal(Times[(Trained + 1)..(Trained + 8)], rows.Select(row => row.Time));
        Assert.Equal([0, 0, 0, 1, 1, 1, 1], rows.Select(row => row.Step));
    }

    [Fact]
    public void TheFileDoesNotGrowWithUpdates()
    {
        static long Size(DynamicModel model)
        {
            using var file = new MemoryStream();
            model.Save(file);
            return file.Length;
        }
        Assert.Equal(Size(Model), Size(Model.After(All)));
    }

    [Fact]
    public void AHoleIsRefusedByNameAndEmptyRowsAreNone()
    {
        var later = All.Between(Times[Trained + 4], Times[Trained + 8]);
        Assert.Contains("hole from 2021-04-14 to 2021-04-14T18:00:00", Refusal(() => Model.After(later)).Message);
        Refusal(() => Model.Ahead(later));
        Refusal(() => Model.Tested(later));
        var oneLate = With(All.Response.Rows.Where(row => row.Time >= Times[Trained + (row.Key == "s1" ? 8 : 0)]));
        Assert.Contains("'s1'", Refusal(() => Model.After(oneLate)).Message);

        var outage = With(Rows(Times[Trained..(Trained + 4)], _ => double.NaN, key: "s0"));
        Assert.Equal(Times[Trained + 7], Model.After(outage).After(later).Series[0].Last);
    }

    [Fact]
    public void AHolidayIsNoHoleWhereTheTrainingDataHadThem()
    {
        DateTime[] open = [.. Days(700).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))];
        double[] walk = Autoregression(open.Length, 1, 1);
        var data = Rows(open, n => walk[n]).Where((_, n) => n % 50 != 0).Data();
        var model = data.Fit(until: open[400]);
        Assert.Equal(open[402], model.Ahead(data.Between(open[401], open[402])).Rows[0].Time);
        Refusal(() => model.Ahead(data.Between(open[403], open[404])));
    }

    [Fact]
    public void RevisedRowsAreFollowedAfreshOrRefused()
    {
        var raised = With(All.Response.Rows.Select(row => row with { Lower = row.Lower + 50, Upper = row.Upper + 50 }));
        var (before, after) = (Model.Ahead(With([])).Rows, Model.Ahead(raised.Between(Start, Times[Trained])).Rows);
        Assert.All(before.Zip(after), x => Assert.Equal(x.First.Centre() + 50, x.Second.Centre(), 2.0));
        Assert.Contains("differs", Refusal(() => Model.After(raised.Between(Times[Trained - 2], Times[^1]))).Message);
    }

    [Fact]
    public void APredictorMustReachTheTimesAheadAndKeepItsUnit()
    {
        Assert.Contains("needs 'heat' from 2021-04-14 to", Refusal(() => Model.Ahead()).Message);
        var slipped = With([]) with { Predictors = [Numbers("heat", Times, [.. Heat.Select(x => 1000 * x)])] };
        Assert.Equal(DiagnosticCode.OtherUnit, Refusal(() => Model.Ahead(slipped)).Diagnostic.Code);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-9999)]
    [InlineData(1e9)]
    public void AWildLastValueIsNamedAndNotUsed(double wild)
    {
        var history = One(0).Take(Trained + 7);
        var forecast = Model.Ahead(With([.. history, new("s0", Times[Trained + 7], wild, wild)]));
        Assert.Equal(Model.Ahead(With(history)).Rows.Skip(1).Select(Centre), forecast.Rows.Select(Centre), (a, b) =>
            Math.Abs(a - b) < 1);
        Assert.Contains("'y' of 's0' at 2021-04-15T18:00:00", Assert.Single(forecast.Warnings));

        var fitted = With([.. history, new("s0", Times[Trained + 7], wild, wild)]).Fit().Ahead(With([]));
        Assert.All(fitted.Rows, row => Assert.InRange(row.Centre(), 80, 120));
    }

    [Fact]
    public void ALevelThatLastsIsBelievedAndAnotherUnitIsRefused()
    {
        SeriesData Moved(Func<double, double> move) => With(One(0).Take(Trained + 4).Select((row, n) =>
            n < Trained ? row : row with { Lower = move(row.Lower), Upper = move(row.Upper) }));
        var (before, after) = (Model.Ahead(Moved(y => y)).Rows, Model.Ahead(Moved(y => y - 70)).Rows);
        Assert.All(before.Zip(after), x => Assert.Equal(x.First.Centre() - 70, x.Second.Centre(), 3.0));
        Assert.All([1000, 0.001], factor => Assert.Equal(
            DiagnosticCode.OtherUnit, Refusal(() => Model.Ahead(Moved(y => y * factor))).Diagnostic.Code));
    }

    [Fact]
    public void AModelInLogsRefusesToGoBelowZero()
    {
        var data = Rows(Times, n => 3 + Math.Sin(n) - n / 200.0, halfRange: 0.1).Data();
        var model = data.Fit(until: Times[200], new() { Log = ["y"] });
        Assert.Contains("below 0", Refusal(() => model.Ahead(data)).Message);
    }

    [Fact]
    public void ANewSeriesIsForecastAtItsOwnLevelAndSize()
    {
        var data =
            With(One(7).Skip(Trained).Select(row => row with { Lower = 40 * row.Lower, Upper = 40 * row.Upper }));
        var tested = Model.Tested(data);
        Assert.InRange(tested[..8].MeanSquare() / 1600, 0, 10);
        double ofItsOwnModel = With(One(7)).Fit(until: Times[Trained]).Tested(With(One(7))).MeanSquare();
        Assert.InRange(tested[8..].MeanSquare() / 1600 / ofItsOwnModel, 0.8, 1.25);
        Assert.InRange(tested.Coverage(), 0.9, 1);
    }

    [Fact]
    public void EndedShortAndConstantSeriesAreFittedAndForecast()
    {
        SeriesRow[] rows =
        [
            .. One(0), .. One(1).Take(200), .. One(2).TakeLast(3), .. One(3).TakeLast(1),
            .. Rows(Times, _ => 0, halfRange: 0, key: "zero"), .. Rows(Times, _ => 7, key: "seven"),
        ];
        var forecast = rows.Data().Fit().Reloaded().Ahead().Rows.ToLookup(row => row.Key);
        Assert.Equal(Times[200], forecast["s1"].First().Time);
        Assert.All(["s0", "s1", "s2", "s3"], key =>
            Assert.All(forecast[key], row => Assert.InRange(row.Centre(), 75, 125)));
        Assert.Equal([(0, 0)], forecast["zero"].Select(row => (row.Lower, row.Upper)).Distinct());
        Assert.Equal([(6, 8)], forecast["seven"].Select(row => (row.Lower, row.Upper)).Distinct());
        Assert.Equal([(6, 8)],
            Rows(Times, _ => 7).Data().Fit().Reloaded().Ahead().Rows.Select(row => (row.Lower, row.Upper)).Distinct());
    }

    [Fact]
    public void AConstantSeriesThatMovesIsFollowed()
    {
        var data = One(0).Select((row, n) => n < Trained + 40 ? row with { Lower = 0, Upper = 0 } : row).Concat(One(1))
            .Data();
        Assert.InRange(data.Fit(until: Times[Trained]).Tested(data).Where(x => x.Made.Key == "s0").TakeLast(100)
            .MeanSquare(), 1, 30);
    }

    [Fact]
    public void TooFewValuesAndAFileOfTheOtherKindAreRefused()
    {
        Assert.Contains("only 5 values", Refusal(() => One(0).Take(5).Data().Fit()).Message);
        using var file = new MemoryStream();
        Model.Save(file);
        file.Position = 0;
        Assert.Contains("DynamicModel.Load", Refusal(() => IntervalModel.Load(file)).Message);
    }

    private static IntervalFdaException Refusal(Func<object> use) => Assert.Throws<IntervalFdaException>(use);

    private static double Centre(ForecastRow row) => row.Centre();

    private static IEnumerable<SeriesRow> One(int s)
    {
        double[] noise = Autoregression(Count, 0.5, s);
        return Rows(Times, n => 100 + (5 + s % 3) * Wave(Times[n]) + 2 * Heat[n] + noise[n], key: $"s{s}");
    }

    private static SeriesData With(IEnumerable<SeriesRow> rows) =>
        rows.Data() with { Predictors = [Numbers("heat", Times, Heat)] };
}
