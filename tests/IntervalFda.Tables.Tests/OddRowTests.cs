namespace IntervalFda.Tables.Tests;

/// <summary>Times as services write them, and single rows or curves that must not reshape the rest.</summary>
public class OddRowTests
{
    private static readonly DateTime Monday = new(2021, 3, 1);
    private static readonly TableLayout Daily = new() { Time = ["t"], Period = Period.Day, Response = "y" };

    [Theory]
    [InlineData("0000", "0130", "2300")]
    [InlineData("0", "130", "2300")]
    [InlineData("0000 UTC", "0130 UTC", "2300 UTC")]
    [InlineData("000000", "013000", "230000")]
    public void A_clock_needs_no_colon_beside_a_date(string first, string second, string third)
    {
        string text = $"d,h,y|2021-03-01,{first},1|2021-03-01,{second},2|2021-03-01,{third},3";
        Assert.Equal([0, 1.5, 23], Read(text, Daily with { Time = ["d", "h"] }).Response!.Grid);
    }

    [Fact]
    public void Hour_2400_is_the_next_days_start_and_a_slip_among_hours_is_refused()
    {
        var layout = Daily with { Time = ["d", "h"], MinPoints = 1 };
        var y = Read("d,h,y|2021-03-01,2200,1|2021-03-01,2300,2|2021-03-01,2400,3", layout).Response!;
        Holds(y.Lower, [Gap, 1, 2], [3, Gap, Gap]);
        Refused(() => Read("d,h,y|2021-03-01,1,1|2021-03-01,2,2|2021-03-01,300,3", layout), "'300' is no hour");
    }

    [Fact]
    public void Clocks_on_their_own_are_told_from_numbers_by_their_minutes()
    {
        Assert.Equal([9, 9.5, 10], Read("id,t,y|a,0900,1|a,0930,2|a,1000,3").Response!.Grid);
        Assert.Equal([10, 50, 200], Read("id,t,y|a,0010,1|a,0050,2|a,0200,3").Response!.Grid);
    }

    [Fact]
    public void Unix_time_may_change_its_unit()
    {
        var data = Read("t,y|1734825600000,1|1734829200000000,2|1734832800000000000,3", Daily);
        Assert.Equal(["2024-12-22"], data.Response!.Ids);
        Assert.Equal([0, 1, 2], data.Response.Grid);
        Warned(data, "microseconds", "2024-12-22T01:00");
        Warned(data, "nanoseconds", "2024-12-22T02:00");
    }

    [Fact]
    public void A_compact_date_may_have_a_decimal_point() => Assert.Equal(
        [1, 2], Read("t,y|20210301.0,1|20210302.0,2", Daily with { Period = Period.Week }).Response!.Grid);

    [Fact]
    public void A_clock_among_dates_is_skipped_with_a_warning()
    {
        var data = Read("t,y|16:00,9|2021/03/03,3|2021/03/02,2|2021/03/01,1", Daily with { Period = Period.Week });
        Holds(data.Response!.Lower, [1, 2, 3]);
        Warned(data, "skipped 1 row with a time of day", "row 2");
    }

    [Theory]
    [InlineData(-5)]
    [InlineData(6)]
    public void Readings_a_few_seconds_off_are_snapped_even_across_midnight(int earliest)
    {
        var data = Read(Rows(72, i => Monday.AddHours(i).AddSeconds(earliest + i * 7 % 11)), Daily);
        Same(Read(Rows(72, i => Monday.AddHours(i)), Daily).Response!, data.Response);
        Warned(data, "snapped", $"up to {earliest + 10} s");
    }

    [Theory]
    [InlineData(3600, 7)]
    [InlineData(10, 0)]
    [InlineData(0.25, 0)]
    public void Times_that_are_regular_as_they_are_do_not_move(double step, double delay)
    {
        var data = Read(Rows(24, i => Monday.AddSeconds(delay + i * step)), Daily);
        Assert.Equal(Enumerable.Range(0, 24).Select(i => (delay + i * step) / 3600), data.Response!.Grid,
            (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_stray_weekend_row_is_left_out_by_name()
    {
        string text = Rows(60, i => Monday.AddDays(i / 5 * 7 + i % 5));
        var layout = Daily with { Period = Period.Week };
        var data = Read(text + "|2021-03-13,7", layout);
        Same(Read(text, layout).Response!, data.Response);
        Warned(data, "1 stray row", "'2021-03-13'", "row 62");
        Assert.Equal(6, Read(text + "|2021-03-13,7|2021-03-20,7|2021-03-27,7", layout).Response!.Grid.Count);
    }

    [Theory]
    [InlineData(0.1, 60)]
    [InlineData(1, 60)]
    [InlineData(0.5, 12)]
    public void One_dense_curve_does_not_move_the_grid(double step, int points)
    {
        var layout = ByCurve with { Predictors = ["x"] };
        string Curve(int i, double by, int count) => string.Concat(Enumerable.Range(0, count)
            .Select(j => Math.Round(j * by, 1)).Select(t => Invariant($"|c{i},{t},{t * i},{t + i * i}")));
        string others = "id,t,y,x" + string.Concat(Enumerable.Range(1, 8).Select(i => Curve(i, 1, 6)));
        var expected = Read(others + Curve(9, 1, 6), layout);

        var data = Read(others + Curve(9, step, points), layout);

        Same(expected.Response!, data.Response);
        Warned(data, "'y' keeps the 6 times", "'c9'");
        Same(expected.Predictors[0], ReadNew(others + Curve(9, step, points), Fit(data)).Predictors[0]);
        Same(expected.Predictors[0], ReadNew(others + Curve(9, 0.5, 11), Fit(expected)).Predictors[0]);
    }

    [Fact]
    public void One_row_between_regular_times_adds_no_time()
    {
        string text = Rows(24 * 20, i => Monday.AddHours(i));
        var data = Read(text + "|2021-03-05T12:30,1000", Daily);
        Same(Read(text, Daily).Response!, data.Response);
        Warned(data, "'2021-03-05'");
    }

    [Fact]
    public void A_lag_counts_ids_that_are_numbers()
    {
        const string Text = "c,year,t,y|a,1975,0,3|a,1975,1,4|a,1970,0,1|a,1970,1,2|a,1980,0,5|a,1980,1,7|" +
            "b,1975,0,8|b,1975,1,9|b,1980,0,6|b,1980,1,2";
        var layout = ByCurve with { Id = ["c", "year"], Predictors = [new("y") { Lag = 1 }] };
        var data = Read(Text, layout);
        Assert.Equal(["a 1975", "a 1980", "b 1980"], data.Response!.Ids);
        Assert.Equal(["a", "a", "b"], data.Response.Series);
        Holds(data.Predictors[0].Lower, [1, 2], [3, 4], [8, 9]);
        var model = Fit(data);
        string[] rows = Predict(model, ReadNew("c,year,t,y|a,2000,0,3|a,2000,1,4", model));
        Assert.StartsWith("c,year,t,", rows[0]);
        Assert.StartsWith("a,2005,0,", rows[1]);
        Refused(() => ReadNew("c,year,t,y|a,2000,0,3|a,2001,1,4", model), "steps of 5");
        Refused(() => Read(Text, layout with { Id = ["year", "c"] }), "'a'", "Period");
        Refused(() => Read("id,t,y|1,2021-01-01,1|1,2021-01-02,2", layout with { Id = ["id"] }), "Period");
    }

    private static string Rows(int count, Func<int, DateTime> time) =>
        "t,y" + string.Concat(Enumerable.Range(0, count)
            .Select(i => Invariant($"|{time(i):yyyy-MM-ddTHH:mm:ss.fff},{i}")));
}
