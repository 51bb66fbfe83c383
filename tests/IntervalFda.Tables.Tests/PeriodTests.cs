namespace IntervalFda.Tables.Tests;

/// <summary>
/// Dated series whose value is the date itself, as yyyyMMdd.HH, so that each cell shows where it came from.
/// </summary>
public class PeriodTests
{
    [Fact]
    public void Years_have_365_days_and_1_March_is_day_60()
    {
        var data = Read(Series("2019-01-01", "2020-12-31"), Cut(Period.Year));
        var y = data.Response!;
        Assert.Equal(["2019", "2020"], y.Ids);
        Assert.Equal(Enumerable.Range(1, 365).Select(day => (double)day), y.Grid);
        Assert.Equal([20190301, 20200228, 20200301, 20201231],
            [y.Lower[0, 59], y.Lower[1, 58], y.Lower[1, 59], y.Lower[1, 364]]);
        Warned(data, "1 row from 29 February");
    }

    [Fact]
    public void Month_ends_share_their_times_in_leap_years()
    {
        var data = Read(Series("2019-01-01", "2020-12-31", keep: day => day.AddDays(1).Day == 1), Cut(Period.Year));
        Assert.Equal(12, data.Response!.Grid.Count);
        Assert.Equal(20200229, data.Response.Lower[1, 1]);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Short_months_end_in_gaps()
    {
        var y = Read(Series("2021-01-01", "2021-02-28"), Cut(Period.Month)).Response!;
        Assert.Equal(["2021-01", "2021-02"], y.Ids);
        Assert.Equal([20210228, Gap, Gap, Gap], y.Lower.Row(1)[27..].ToArray());
    }

    [Theory]
    [InlineData(null, "2020-W53", 20201228)]
    [InlineData(WeekStart.Sunday, "2020-12-27", 20201227)]
    [InlineData(WeekStart.Saturday, "2020-12-26", 20201226)]
    [InlineData(WeekStart.January, "2021-W01", 20210101)]
    public void Weeks_begin_where_they_are_told(WeekStart? start, string name, double firstDay)
    {
        var y = Read(Series("2020-12-01", "2021-01-31"), Cut(Period.Week) with { WeekStart = start }).Response!;
        Assert.Equal(firstDay, y.Lower[y.Ids!.ToList().IndexOf(name), 0]);
    }

    [Fact]
    public void A_period_with_under_half_of_its_points_is_left_out_by_name()
    {
        string text = Series("2019-11-01", "2022-08-01");
        var data = Read(text, Cut(Period.Year));
        Assert.Equal(["2020", "2021", "2022"], data.Response!.Ids);
        Warned(data, "left out 1 curve", "183 points (MinPoints)", "'2019'");
        Assert.Equal(4, Read(text, Cut(Period.Year) with { MinPoints = 61 }).Response!.Count);
    }

    [Fact]
    public void The_hour_that_clocks_repeat_counts_once_and_the_one_they_skip_is_a_gap()
    {
        const string Text = "t,y|2013-03-10 01:00,1|2013-03-10 03:00,2|2013-11-03 01:00,3|2013-11-03 01:00,4|" +
            "2013-11-03 02:00,5|2013-11-03 03:00,6";
        var data = Read(Text, Cut(Period.Day));
        Holds(data.Response!.Lower, [1, Gap, 2], [3, 5, 6]);
        Warned(data, "clocks go back", "row 5");
        Refused(() => Read(Text.Replace("11-03", "11-04"), Cut(Period.Day)), "row 5", "2013-11-04T01:00", "row 4");
    }

    [Fact]
    public void Each_predictor_comes_from_its_own_lag()
    {
        var data = Read(Series("2021-01-01", "2021-04-30"),
            Cut(Period.Month) with { Predictors = [new("y") { Lag = 1 }, new("old", "y") { Lag = 2 }] });
        Assert.Equal([20210301, 20210401], FirstColumn(data.Response!));
        Assert.Equal([20210201, 20210301], FirstColumn(data.Predictors[0]));
        Assert.Equal([20210101, 20210201], FirstColumn(data.Predictors[1]));
        Assert.Equal([20210201, 20210301], FirstColumn(data.Previous!));
        Assert.Equal(1, data.Response!.Periods![1] - data.Response.Periods[0]);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_lag_does_not_reach_over_an_absent_period()
    {
        var data = Read(Series("2021-01-01", "2021-05-31", keep: day => day.Month != 3), Lagged(Period.Month));
        Assert.Equal(["2021-02", "2021-05"], data.Response!.Ids);
        Warned(data, "1 period earlier", "'2021-04'");
    }

    [Fact]
    public void A_lag_stays_within_its_series()
    {
        var data = Read(
            "id,t,y|b,2021-02-01,3|b,2021-02-02,4|a,2021-01-01,1|a,2021-01-02,2|a,2021-02-01,5|a,2021-02-02,6",
            Lagged(Period.Month) with { Id = ["id"] });
        Assert.Equal(["a 2021-02"], data.Response!.Ids);
        Holds(data.Predictors[0].Lower, [1, 2]);
    }

    [Fact]
    public void Trading_days_follow_each_other_across_weekends_and_holidays()
    {
        // Good Friday was on 2 April, and the series ends on a Friday.
        string text = Series("2021-03-29", "2021-04-09 23:00", hours: 6,
            day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && day.Day != 2);
        var data = Read(text, Lagged(Period.Day));
        Assert.Equal((20210405, 20210401), (data.Response!.Lower[3, 0], data.Predictors[0].Lower[3, 0]));
        Assert.Empty(data.Warnings);
        var model = Fit(data);
        Assert.StartsWith("2021-04-12T18:00:00,", Predict(model, ReadNew(text, model))[^1]);
    }

    [Fact]
    public void Sunday_stubs_a_lone_Saturday_and_blank_holidays_leave_the_trading_calendar_whole()
    {
        string text = Series("2021-03-01", "2021-04-11 23:00", hours: 4, t =>
            t.DayOfWeek switch
            {
                DayOfWeek.Sunday => t.Hour == 20,
                DayOfWeek.Saturday => t.Day == 13,
                _ => t.DayOfYear != 92,
            }) + "|2021-04-02T00:00:00,|2021-04-02T04:00:00,";
        var data = Read(text, Lagged(Period.Day));
        var previous = FirstColumn(data.Response!).Zip(FirstColumn(data.Predictors[0])).ToDictionary();
        Assert.Equal([20210305, 20210313, 20210401], [previous[20210308], previous[20210315], previous[20210405]]);
        var model = Fit(data);
        var days = ReadNew(text, model).Predictors[0];
        Assert.Equal(["2021-04-09", "2021-04-12"], days.Ids!.TakeLast(2));
        Assert.Equal(20210409, FirstColumn(days)[^1]);
    }

    [Fact]
    public void Test_data_name_the_periods_that_they_cannot_test_or_share_with_the_training_data()
    {
        var training = Read(Series("2021-01-01", "2021-06-30"), Lagged(Period.Month));
        TableData Test(string first, string last) =>
            IntervalTable.ReadTest(Source(Series(first, last)), training, null, Cancellation);
        Warned(Test("2021-07-01", "2021-08-31"), "'2021-07'", "Begin the test data");
        Warned(Test("2021-05-01", "2021-08-31"), "1 curve of the training data", "'2021-06'");
        Assert.DoesNotContain(Test("2021-06-01", "2021-08-31").Warnings, warning => warning.Contains("left out"));
        Refused(() => Test("2021-07-01", "2021-07-31"), "Begin the test data");
    }

    [Fact]
    public void A_year_that_begins_earlier_than_any_in_training_loses_only_those_days()
    {
        var model = Fit(Read(Series("2021-01-01", "2023-12-31", keep: day => day.DayOfYear > 2), Lagged(Period.Year)));
        var data = ReadNew(Series("2025-01-02", "2025-12-31"), model);
        Assert.Equal([20250103], FirstColumn(data.Predictors[0]));
        Warned(data, "left out 1 point", "3 to 365", "row 2");
    }

    [Fact]
    public void One_period_is_enough_to_forecast_the_next()
    {
        var model = Fit(Read(Series("2021-01-01", "2021-12-31"), Lagged(Period.Month)));
        var data = ReadNew(Series("2024-01-01", "2024-01-31"), model);
        Assert.Null(data.Response);
        Assert.Equal([20240101], FirstColumn(data.Predictors[0]));
        Assert.Equal(["t", .. Enumerable.Range(1, 29).Select(day => Invariant($"2024-02-{day:00}"))],
            Predict(model, data).Select(row => row.Split(',')[0]));
    }

    [Fact]
    public void A_forecast_waits_for_a_predictor_without_a_lag()
    {
        string text = Series("2021-01-01", "2021-12-31");
        var model = Fit(Read(text, Cut(Period.Month) with { Predictors = [new("y") { Lag = 1 }, "now=y"] }));
        Warned(ReadNew(text, model), "no rows yet for 'now'", "'2022-01'");
    }

    [Fact]
    public void Trading_days_of_one_row_are_scalars_that_follow_each_other()
    {
        static bool IsOpen(DateTime day) => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);
        var data = Read(Series("2021-01-07", "2021-01-29", keep: IsOpen), Lagged(Period.Day));
        Assert.True(data.Response!.IsScalar);
        Assert.Equal([20210108, 20210111, 20210112], FirstColumn(data.Response)[..3]);
        Assert.Equal([20210107, 20210108, 20210111], FirstColumn(data.Predictors[0])[..3]);
    }

    [Fact]
    public void Lags_need_periods_and_enough_of_them()
    {
        Refused(() => Read("", Lagged(Period.Year) with { Period = null }), "Lag", "Period");
        Refused(() => Read("", Cut(Period.Year) with { Predictors = ["y"] }),
            "both the response and a predictor", "Lag = 1");
        Refused(() => Read(Series("2021-01-01", "2021-12-31"), Lagged(Period.Year)), "more than 1 period");
        Refused(() => Read(Series("2021-01-01", "2021-01-31"), Cut(Period.Day)), "every curve has one row", "Period");
    }

    private static TableLayout Cut(Period period) => new() { Time = ["t"], Period = period, Response = "y" };

    private static TableLayout Lagged(Period period) => Cut(period) with { Predictors = [new("y") { Lag = 1 }] };

    private static double[] FirstColumn(IntervalCurves curves) =>
        [.. Enumerable.Range(0, curves.Count).Select(i => curves.Lower[i, 0])];

    private static string Series(string first, string last, int hours = 24, Func<DateTime, bool>? keep = null)
    {
        var culture = System.Globalization.CultureInfo.InvariantCulture;
        var (start, end) = (DateTime.Parse(first, culture), DateTime.Parse(last, culture));
        var moments = Enumerable.Range(0, (int)((end - start).TotalHours / hours) + 1)
            .Select(i => start.AddHours(i * hours));
        return "t,y|" +
            string.Join('|', moments.Where(keep ?? (_ => true)).Select(t => Invariant($"{t:s},{t:yyyyMMdd.HH}")));
    }
}
