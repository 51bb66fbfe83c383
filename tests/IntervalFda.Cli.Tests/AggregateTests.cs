using System.Globalization;
using System.Text;

namespace IntervalFda.Cli.Tests;

public class AggregateTests
{
    /// <summary>31 January 2021 was a Sunday.</summary>
    private const string Readings = "id,t,x|b,2021-02-01 07:10,5|a,2021-01-31 23:59,1|b,2021-01-31 07:50,2|" +
        "b,2021-02-01 07:20,3|a,2021-02-01 00:00,NA|b,2022-02-01 13:00,4";

    [Fact]
    public void The_hourly_readings_give_the_example_tables()
    {
        string[] rows = Ifda.Succeed("aggregate", DataFiles.Nyc("hourly.csv"), "--id", "airport", "--time", "time",
            "--value", "temperature,dewpoint,humidity", "--period", "week", "--week-start", "january", "--by", "hour")
            .Out.TrimEnd().Split('\n');
        string[] train = File.ReadAllLines(DataFiles.Nyc("train.csv")),
            test = File.ReadAllLines(DataFiles.Nyc("test.csv"));
        Assert.Equal($"airport,{train[0]}", rows[0]);
        Assert.Equal(train[1..].Concat(test[1..]).Order(), rows[1..].Select(row => row.Replace(",2013-", "-")).Order());
    }

    [Theory]
    [InlineData("--time t --every day",
        "id,t|b,2021-01-31,2,2|b,2021-02-01,3,5|b,2022-02-01,4,4|a,2021-01-31,1,1|a,2021-02-01,,")]
    [InlineData("--time t --every quarter", "id,t|b,2021-01-01,2,5|b,2022-01-01,4,4|a,2021-01-01,1,1")]
    [InlineData("--time t --every year", "id,t|b,2021-01-01,2,5|b,2022-01-01,4,4|a,2021-01-01,1,1")]
    [InlineData("--time t --every week --week-start sunday", "id,t|b,2021-01-31,2,5|b,2022-01-30,4,4|a,2021-01-31,1,1")]
    [InlineData("--time t --by month", "id,month|b,1,2,2|b,2,3,5|a,1,1,1|a,2,,")]
    [InlineData("--time t --by weekday", "id,weekday|b,1,3,5|b,2,4,4|b,7,2,2|a,1,,|a,7,1,1")]
    [InlineData("--time t --by day", "id,day|b,31,2,2|b,32,3,5|a,31,1,1|a,32,,")]
    [InlineData("--time t --period year --by hour", "id,year,hour|b,2021,7,2,5|b,2022,13,4,4|a,2021,0,,|a,2021,23,1,1")]
    [InlineData("", "id|b,2,5|a,1,1")]
    [InlineData("--min-readings 2", "id|b,2,5|a,,")]
    [InlineData("--quantiles 0.25,0.5", "id|b,2.75,3.5|a,1,1")]
    public void Readings_are_pooled_as_asked(string options, string expected) => Assert.Equal(
        expected.Insert(expected.IndexOf('|'), ",x_min,x_max") + "|",
        Aggregate(Readings, $"--id id --value x {options}").Out.Replace('\n', '|'));

    [Theory]
    [InlineData("--every day", "a,2021-06-01,1,1|a,2021-06-02,2,4|b,2021-06-01,7,7")]
    [InlineData("--every day --quantiles 0.25,0.75", "a,2021-06-01,1,1|a,2021-06-02,2.5,3.5|b,2021-06-01,7,7")]
    [InlineData("--by hour", "a,6,2,4|a,23,1,1|b,20,7,7")]
    [InlineData("", "a,2021-06-01T23:00:00+10:00,1,1|a,2021-06-02T06:00:00+10:00,2,4|b,2021-06-01T20:00:00+00:00,7,7")]
    public void A_series_in_several_zones_is_put_on_the_clock_of_its_start(string options, string expected)
    {
        var run = Aggregate("id,t,x|a,2021-06-01T20:00Z,2|b,2021-06-01T20:00Z,7|a,2021-06-01T23:00+10:00,1|" +
            "a,2021-06-02T06:00+10:00,4", $"--id id --time t --value x {options}");
        Assert.Equal(expected.Split('|'), run.Out.TrimEnd().Split('\n')[1..]);
        Assert.Contains("several zones", run.Error);
    }

    [Theory]
    [InlineData("hour", "T01:00:00-04:00,1,2|T01:00:00-05:00,3,3|T02:00:00-05:00,4,4")]
    [InlineData("6h", "T00:00:00-04:00,1,4")]
    [InlineData("day", ",1,4")]
    public void Summer_time_stays_and_short_steps_keep_their_offsets(string step, string expected)
    {
        var run = Aggregate("t,x|2021-11-07T01:00-04:00,1|2021-11-07T01:30-04:00,2|2021-11-07T01:15-05:00,3|" +
            "2021-11-07T02:00-05:00,4", $"--time t --value x --every {step}");
        Assert.Equal(expected.Split('|').Select(row => $"2021-11-07{row}"), run.Out.TrimEnd().Split('\n')[1..]);
        Assert.Empty(run.Error);
    }

    [Fact]
    public void A_leap_day_joins_no_other_day_of_the_year()
    {
        var run = Aggregate("t,x|2020-02-28,1|2020-02-29,9|2020-03-01,2", "--time t --value x --by day");
        Assert.Equal("day,x_min,x_max\n59,1,1\n60,2,2\n", run.Out);
        Assert.Contains("1 row from 29 February", run.Error);
    }

    [Fact]
    public void Short_steps_begin_at_midnight()
    {
        const string Table = "t,x|2021-02-01 07:00,1|2021-02-01 07:14:59,2|2021-02-01 07:15,3";
        Assert.Equal("t,x_min,x_max\n2021-02-01T07:00:00,1,2\n2021-02-01T07:15:00,3,3\n",
            Aggregate(Table, "--time t --value x --every 15min").Out);
    }

    [Fact]
    public void Repeated_readings_of_one_time_make_its_interval() => Assert.Equal(
        "id,t,x_min,x_max\na,0.5,7,7\na,2,1,3\n",
        Aggregate("id,t,x|a,2,3|a,0.5,7|a,2,1", "--id id --time t --value x").Out);

    [Fact]
    public void Intervals_are_pooled_by_their_limits()
    {
        const string Daily = "id,Low,High|a,1,5|a,9,3|a,2,6";
        var run = Aggregate(Daily, "--id id --value x=Low,High");
        Assert.Equal("id,x_min,x_max\na,1,9\n", run.Out);
        Assert.Contains("row 3", run.Error);
        Assert.EndsWith("a,1.5,7.5\n", Aggregate(Daily, "--id id --value x=Low,High --quantiles 0.25,0.75").Out);
    }

    [Fact]
    public void Quantiles_of_interleaved_series_are_those_of_each_alone()
    {
        // Series k has k, k + 1, ..., k + 100 in a scrambled order.
        var rows = Enumerable.Range(0, 101 * 7)
            .Select(n => string.Create(CultureInfo.InvariantCulture, $"{n % 7},{n % 7 + n / 7 * 37 % 101}"));
        Assert.Equal(Enumerable.Range(0, 7).Select(k => $"{k},{k + 25},{k + 75}"),
            Aggregate($"id,x|{string.Join('|', rows)}", "--id id --value x --quantiles 0.25,0.75")
                .Out.Split('\n')[1..^1]);
    }

    [Fact]
    public void A_code_is_not_taken_for_a_minimum()
    {
        var run = Aggregate("id,x|a,1|a,-9999|a,3", "--id id --value x");
        Assert.Equal((1, ""), (run.Status, run.Out));
        Assert.Contains("--missing -9999", run.Error);
        Assert.EndsWith("a,1,3\n", Aggregate("id,x|a,1|a,-9999|a,3", "--id id --value x --missing -9999").Out);
    }

    [Theory]
    [InlineData("--id id", "--value")]
    [InlineData("--value x", "--id")]
    [InlineData("--value x --id id --every day", "--time")]
    [InlineData("--value x --time t --every 7h", "divides a day")]
    [InlineData("--value x --time t --every day --by hour", "one or the other")]
    [InlineData("--value x --time t --period week", "--by")]
    [InlineData("--value x --time t --period week --by month", "too short")]
    [InlineData("--value x --time t --quantiles 5,95", "0.05,0.95")]
    [InlineData("--value x --time t --quantiles 0.9,0.1", "lower one first")]
    public void Options_that_make_no_sense_are_bad_usage(string options, string cause)
    {
        var run = Aggregate(Readings, options);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
    }

    private static Ifda Aggregate(string table, string options) => Ifda.Pipe(
        Encoding.UTF8.GetBytes(table.Replace('|', '\n')),
        ["aggregate", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
