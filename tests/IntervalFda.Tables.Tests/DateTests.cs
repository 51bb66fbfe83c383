namespace IntervalFda.Tables.Tests;

public class DateTests
{
    /// <summary>4 March 2020, in days from 1970.</summary>
    private const double Fourth = 18325;

    [Theory]
    [InlineData("2020-03-04", "2020-03-25")]
    [InlineData("2020/3/4", "2020/3/25")]
    [InlineData("20200304", "20200325")]
    [InlineData("04/03/2020", "25/03/2020")]
    [InlineData("3/4/2020", "3/25/2020")]
    [InlineData("3/4/20", "3/25/20")]
    [InlineData("04.03.2020", "25.03.2020")]
    [InlineData("04-Mar-20", "25-MAR-2020")]
    [InlineData("\"March 4, 2020\"", "\"Wed, 25th March 2020\"")]
    [InlineData("4. März 2020", "25 mars 2020")]
    [InlineData("2020年3月4日", "2020年3月25日")]
    [InlineData("2020-03-04T00:00:00Z", "2020-03-25 00:00:00+01:00")]
    [InlineData("3/4/2020 12:00 AM", "3/24/2020 24:00")]
    [InlineData("2020-W10-3", "2020-W13-3")]
    [InlineData("2020-03-04/2020-03-10", "25/03/2020 - 31/03/2020")]
    [InlineData("2020030400", "2020032500")]
    [InlineData("202003040000", "20200325000000")]
    public void Spellings_give_the_same_days(string first, string second) =>
        Assert.Equal([Fourth, Fourth + 21], Times(first, second));

    [Theory]
    [InlineData("2020-03-04T18:00")]
    [InlineData("2020-03-04 6:00 pm")]
    [InlineData("2020-03-04 18:00:00.000 UTC")]
    [InlineData("20200304T1800")]
    [InlineData("2020-03-04 17:59:59.9996+01:00")]
    public void A_time_of_day_is_a_fraction_of_it(string cell) =>
        Assert.Equal([Fourth, Fourth + 0.75], Times("2020-03-04", cell));

    [Theory]
    [InlineData("2020-03", "2020-04")]
    [InlineData("202003", "202004")]
    [InlineData("Mar 2020", "04/2020")]
    [InlineData("2020M03", "2020m4")]
    [InlineData("2020-03", "2020-Q2")]
    public void A_month_is_its_first_day(string first, string second) =>
        Assert.Equal([Fourth - 3, Fourth + 28], Times(first, second));

    [Theory]
    [InlineData("43894", "43915", "spreadsheet")]
    [InlineData("1583280000", "1585094400", "Unix seconds")]
    [InlineData("1583280000000", "1585094400000", "Unix milliseconds")]
    public void Counted_dates_are_read_with_a_warning(string first, string second, string kind)
    {
        var data = Read($"t,y|{first},1|{second},2", new() { Time = ["t"], Period = Period.Month, Response = "y" });
        Assert.Equal([4, 25], data.Response!.Grid);
        Warned(data, kind, "2020-03-04");
    }

    [Fact]
    public void A_spreadsheets_month_has_a_year_only_where_a_period_needs_one()
    {
        var data = Read("t,y|Mar-20,1|Apr-20,2", new() { Time = ["t"], Period = Period.Year, Response = "y" });
        Assert.Equal(["2020"], data.Response!.Ids);
        Assert.Equal([60, 91], data.Response.Grid);
        Warned(data, "'Mar-20' is 2020-03-01");
        Refused(() => Times("Mar-20", "Apr-20"), "'Mar-20' is not a date");
    }

    [Fact]
    public void An_ambiguous_order_is_refused_until_it_is_given()
    {
        Refused(() => Times("03/04/2020", "03/05/2020"),
            "row 2", "'03/04/2020'", "TableLayout.DateOrder = dmy or TableLayout.DateOrder = mdy");
        Assert.Equal([Fourth, Fourth + 1], Times("03/04/2020", "03/05/2020", DateOrder.Mdy));
        Assert.Equal([Fourth + 30, Fourth + 60], Times("03/04/2020", "03/05/2020", DateOrder.Dmy));
        Assert.Equal([Fourth, Fourth + 1], Times("20-03-04", "20-03-05", DateOrder.Ymd));
    }

    [Fact]
    public void Mixed_orders_are_refused() => Refused(() => Times("25/03/2020", "03/26/2020"), "row 3", "dmy");

    [Theory]
    [InlineData("2021-02-29")]
    [InlineData("2020-13-01")]
    [InlineData("2020-03-04 25:00")]
    [InlineData("2020Q5")]
    [InlineData("2021-W53")]
    [InlineData("soon")]
    public void What_is_no_date_is_refused_by_place(string cell) =>
        Refused(() => Times("2020-03-04", cell), "row 3, column 't'", cell);

    [Theory]
    [InlineData("Yr,M,D", "2020,3,4", "2020,Mar,5.0", 1)]
    [InlineData("Yr,M,D,H", "2020,3,4,0", "2020,3,4,6", 0.25)]
    [InlineData("Yr,M,D,H,N", "2020,3,4,0,0", "2020,3,4,1,30", 0.0625)]
    [InlineData("Yr,yday", "2020,64", "2020,366", 302)]
    [InlineData("Yr,DOY,H", "2020,64,0", "2020,65,12", 1.5)]
    [InlineData("D,C", "2020-03-04,0:00", "2020-03-04,12:00", 0.5)]
    [InlineData("D,H", "20200304,0", "20200304,24", 1)]
    public void A_date_may_be_in_several_columns(string names, string first, string second, double step)
    {
        var data = Read($"id,{names},y|a,{first},1|a,{second},2", ByCurve with { Time = names.Split(',') });
        Assert.Equal([Fourth, Fourth + step], data.Response!.Grid);
    }

    [Fact]
    public void Date_columns_in_the_wrong_order_are_refused() => Refused(
        () => Read("id,D,M,Y,v|a,4,3,2020,1", ByCurve with { Time = ["D", "M", "Y"], Response = "v" }),
        "'4' is no year");

    private static IReadOnlyList<double> Times(string first, string second, DateOrder? order = null) =>
        Read($"id,t,y|a,{first},1|a,{second},2", ByCurve with { DateOrder = order }).Response!.Grid;
}
