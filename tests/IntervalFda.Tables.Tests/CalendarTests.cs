using System.Globalization;
using NodaTime;

namespace IntervalFda.Tables.Tests;

/// <summary>A series is read alike however it is stamped. The right answer is that of its clean stamps.</summary>
public class CalendarTests
{
    private static readonly DateTime Monday = new(2023, 1, 2);

    public static TheoryData<string> ZoneNames =>
    [
        "America/New_York", "America/Santiago", "America/Havana", "Europe/London", "Europe/Berlin", "Asia/Beirut",
        "Africa/Cairo", "Asia/Kolkata", "Japan", "Australia/Lord_Howe", "Pacific/Auckland",
    ];

    public static TheoryData<int, string> Faults => new(
        from minutes in (int[])[1, 5, 15, 60, 180, 720]
        from fault in (string[])["jitter", "late at first", "late at last", "drift", "reset", "holes"]
        select (minutes, fault));

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_clock_that_is_off_keeps_one_grid(int minutes, string fault)
    {
        var random = new Random(minutes);
        int count = Math.Max(200, 3 * 1440 / minutes);
        double step = 60.0 * minutes, little = Math.Min(step / 15, 60);
        double Delay(int i) => Math.Round(fault switch
        {
            "late at first" => i < count / 10 ? little : 0,
            "late at last" => i > count / 4 ? little : 0,
            "drift" => 2 * little * i / count,
            "reset" => i > 2 * count / 3 ? step / 3 : 0,
            _ => little * (2 * random.NextDouble() - 1),
        });
        int[] rows = [.. Enumerable.Range(0, count).Where(_ => fault != "holes" || random.Next(4) > 0)];
        var clean = Read(Rows(rows, i => Stamp(Monday.AddSeconds(i * step))), Cut(Period.Day));
        var data = Read(Rows(rows, i => Stamp(Monday.AddSeconds(i * step + Delay(i)))), Cut(Period.Day));
        Same(clean.Response!, data.Response);
        Assert.Equal(TimeSpan.FromMinutes(minutes), data.Keys.Dates!.Step.Length);
    }

    [Fact]
    public void A_timetable_is_no_faulty_clock()
    {
        int[] hours = [6, 13, 21];
        var data = Read(Rows(60, i => Stamp(Monday.AddDays(i / 3).AddHours(hours[i % 3]))), Cut(Period.Day));
        Assert.Equal([6, 13, 21], data.Response!.Grid);
        Assert.Equal(Monday.AddHours(30), data.Keys.Dates!.Next(Monday.AddHours(21)));
    }

    [Theory]
    [MemberData(nameof(ZoneNames))]
    public void A_markets_days_are_its_own_in_its_zone_and_in_UTC(string name)
    {
        var zone = DateTimeZoneProviders.Tzdb[name];
        DateTime Day(int i) => Monday.AddDays(i / 5 * 7 + i % 5);
        Instant Start(int i) => zone.AtStartOfDay(LocalDate.FromDateTime(Day(i))).ToInstant();
        var clean = Read(Rows(260, i => Stamp(Day(i))), Cut(Period.Week)).Response!;
        foreach (var written in new[] { zone, DateTimeZone.Utc })
        {
            var data = Read(Rows(260, i => Stamp(Start(i), written)), Cut(Period.Week));
            Same(clean, data.Response);
            Assert.Equal([DayOfWeek.Saturday, DayOfWeek.Sunday], data.Keys.Dates!.ClosedDays);
        }
    }

    [Fact]
    public void A_saved_model_of_a_few_years_of_weeks_has_the_Mondays_of_the_next_year()
    {
        var random = new Random(1);
        string Row(int i) => FormattableString.Invariant(
            $"|{Stamp(new DateTime(2012, 1, 2).AddDays(7 * i))},{Math.Sin(i / 8.3) + random.NextDouble()}");
        string text = "t,y" + string.Concat(Enumerable.Range(0, 470).Select(Row));
        var model = Saved(Read(text, Cut(Period.Year) with { Predictors = [new("y") { Lag = 1 }] }));
        Assert.Equal(
            Enumerable.Range(0, 52).Select(i => Stamp(new DateTime(2021, 1, 4).AddDays(7 * i))[..10]),
            Predict(model, ReadNew(text, model)).Select(row => row[..10]).Where(day => day[..4] == "2021"));
    }

    [Fact]
    public void One_row_a_day_is_daily_at_any_hour()
    {
        var random = new Random(1);
        var data = Read(Rows(70, i => Stamp(Monday.AddDays(i).AddMinutes(random.Next(300, 1300)))), Cut(Period.Week));
        Same(Read(Rows(70, i => Stamp(Monday.AddDays(i))), Cut(Period.Week)).Response!, data.Response);
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [MemberData(nameof(ZoneNames))]
    public void Instants_are_joined_and_new_ones_go_on_the_models_clock(string name)
    {
        const int Hours = 24 * 340;
        var zone = DateTimeZoneProviders.Tzdb[name];
        var first = zone.AtStartOfDay(LocalDate.FromDateTime(Monday)).ToInstant();
        string Hourly(string column, DateTimeZone written) =>
            Rows(Hours, i => Stamp(first + Duration.FromHours(i), written), column);
        var layout = Cut(Period.Day) with { Predictors = ["x"] };
        var data = Read(TableSource.Join([Source(Hourly("y", zone)), Source(Hourly("x", DateTimeZone.Utc))]), layout);
        Same(data.Response!, data.Predictors[0]);
        Assert.Equal(24, data.Response!.Grid.Count);
        Assert.Equal(0, data.Response.Lower[0, 0]);
        Same(data.Predictors[0], ReadNew(Hourly("x", DateTimeZone.Utc), Saved(data)).Predictors[0]);
    }

    [Fact]
    public void A_model_of_one_winter_follows_its_clock_into_summer()
    {
        var berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        string From(int month, DateTimeZone written) => Rows(24 * 20, i =>
            Stamp(berlin.AtStartOfDay(new(2023, month, 1)).ToInstant() + Duration.FromHours(i), written));
        var data = Read(From(1, berlin), Cut(Period.Day) with { Predictors = [new("x", "y")] });
        var model = Saved(data);
        Same(data.Predictors[0], ReadNew(From(7, berlin), model).Predictors[0]);
        Same(data.Predictors[0], ReadNew(From(12, DateTimeZone.Utc), model).Predictors[0]);
    }

    [Fact]
    public void A_zone_named_in_the_stamps_is_the_models_and_converted_times_show_their_offset()
    {
        string summer = Rows(72, i => Stamp(new DateTime(2023, 7, 1).AddHours(i)) + "-04:00[America/New_York]");
        var model = Saved(Read(summer, Cut(Period.Day) with { Predictors = [new("x", "y")] }));
        string winter = Rows(24, i => Stamp(new DateTime(2023, 12, 1, 5, 0, 0).AddHours(i)) + "Z");
        Assert.StartsWith("2023-12-01T00:00:00-05:00,", Predict(model, ReadNew(winter, model))[1]);
        Assert.StartsWith("2023-07-01T00:00:00,", Predict(model, ReadNew(summer, model))[1]);
    }

    [Fact]
    public void Series_in_different_zones_keep_their_own_clocks()
    {
        static string Of(string id, int hoursBack, string offset) => string.Concat(
            Enumerable.Range(0, 48).Select(i => $"|{id},{Stamp(Monday.AddHours(i - hoursBack))}{offset},{i}"));
        var y = Source("id,t,y" + Of("a", 0, "+10:00") + Of("b", 0, "-05:00"));
        var x = Source("id,t,x" + Of("a", 10, "Z") + Of("b", -5, "Z"));
        var data = Read(TableSource.Join([y, x]), Cut(Period.Day) with { Id = ["id"], Predictors = ["x"] });
        Assert.Equal([0, 24, 0, 24], Enumerable.Range(0, 4).Select(curve => data.Response!.Lower[curve, 0]));
        Same(data.Response!, data.Predictors[0]);
    }

    [Fact]
    public void Clocks_without_a_zone_may_go_back_at_midnight() => Warned(
        Read("t,y|2023-04-01 22:00,1|2023-04-01 23:00,2|2023-04-01 23:00,3|2023-04-02 22:00,4|2023-04-02 23:00,5",
            Cut(Period.Day)), "clocks go back", "row 4");

    [Fact]
    public void The_next_times_pass_over_closed_hours_and_the_hour_that_clocks_skip()
    {
        var bars = SeriesCalendar.Of(Enumerable.Range(0, 20 * 13)
            .Select(i => Monday.AddDays(i / 65 * 7 + i / 13 % 5).AddHours(9.5 + i % 13 / 2.0)));
        Assert.Equal(Monday.AddDays(7).AddHours(9.5), bars.Next(Monday.AddDays(4).AddHours(15.5)));
        Assert.Equal(Monday.AddDays(7).AddHours(9.5), bars.At(bars.Position(Monday.AddHours(9.5))!.Value + 65));

        var berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        var hourly = Read(Rows(100, i => Stamp(Instant.FromUtc(2022, 10, 28, 0, 0) + Duration.FromHours(i), berlin)),
            Cut(Period.Day)).Keys.Dates!;
        Assert.Equal(new(2023, 3, 26, 3, 0, 0), hourly.Next(new(2023, 3, 26, 1, 0, 0)));
    }

    [Theory]
    [InlineData(1, "start", "2024-01-01 2024-02-01 2024-03-01")]
    [InlineData(1, "end", "2024-01-31 2024-02-29 2024-03-31")]
    [InlineData(1, "last weekday", "2024-01-31 2024-02-29 2024-03-29")]
    [InlineData(3, "start", "2024-01-01 2024-04-01 2024-07-01")]
    [InlineData(3, "end", "2024-03-31 2024-06-30 2024-09-30")]
    [InlineData(3, "last weekday", "2024-03-29 2024-06-28 2024-09-30")]
    public void Months_and_quarters_have_one_grid_and_their_own_next_dates(int months, string rule, string next)
    {
        DateTime Date(int i)
        {
            var start = new DateTime(2014, 1, 1).AddMonths(i * months);
            var end = start.AddMonths(months).AddDays(-1);
            int weekend = end.DayOfWeek == DayOfWeek.Saturday ? 1 : end.DayOfWeek == DayOfWeek.Sunday ? 2 : 0;
            return rule == "start" ? start : rule == "end" ? end : end.AddDays(-weekend);
        }
        int count = 120 / months;
        var data = Read(Rows(count, i => Stamp(Date(i))), Cut(Period.Year));
        Assert.Equal(Enumerable.Range(0, count).Select(i => (double)i), data.Response!.Lower.Flat().ToArray());
        Assert.Equal(next.Split(' ').Select(date => DateTime.Parse(date, CultureInfo.InvariantCulture)),
            data.Keys.Dates!.After(Date(count - 1)).Take(3));
    }

    [Fact]
    public void Weeks_have_one_grid_in_every_year_and_a_holiday_does_not_move_them()
    {
        var data = Read(Rows(156, i => Stamp(new DateTime(2018, 1, 5).AddDays(7 * i - (i % 20 == 9 ? 1 : 0)))),
            Cut(Period.Year));
        Assert.Equal(Enumerable.Range(0, 156).Select(i => (double)i), data.Response!.Lower.Flat().ToArray());
    }

    [Fact]
    public void A_row_within_the_last_step_is_left_out_by_name() => Warned(
        Read(Rows(36, i => Stamp(new DateTime(2020, 1, 1).AddMonths(i))) + "|2022-12-20,7", Cut(Period.Year)),
        "step of 1 month", "row 38");

    [Theory]
    [InlineData("{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm}")]
    [InlineData("{0:yyyy-MM-dd HH:mm}-{1:HH:mm}")]
    [InlineData("{0:yyyy-MM-dd HH:mm} to {1:HH:mm}")]
    [InlineData("{0:s}Z/{1:s}Z")]
    public void A_span_stands_for_its_start(string format)
    {
        string Span(int i) =>
            string.Format(CultureInfo.InvariantCulture, format, Monday.AddHours(i), Monday.AddHours(i + 1));
        Same(Read(Rows(48, i => Stamp(Monday.AddHours(i))), Cut(Period.Day)).Response!,
            Read(Rows(48, Span), Cut(Period.Day)).Response);
    }

    private static TableLayout Cut(Period period) => new() { Time = ["t"], Period = period, Response = "y" };

    private static string Stamp(DateTime time) => time.ToString("s", CultureInfo.InvariantCulture);

    private static string Stamp(Instant instant, DateTimeZone zone) =>
        instant.InZone(zone).ToDateTimeOffset().ToString("yyyy-MM-dd HH:mm:sszzz", CultureInfo.InvariantCulture);

    private static string Rows(int count, Func<int, string> stamp, string column = "y") =>
        Rows(Enumerable.Range(0, count), stamp, column);

    private static string Rows(IEnumerable<int> rows, Func<int, string> stamp, string column = "y") =>
        $"t,{column}" + string.Concat(rows.Select(i => $"|{stamp(i)},{i}"));

    private static IntervalModel Saved(TableData data)
    {
        using var file = new MemoryStream();
        Fit(data).Save(file);
        file.Position = 0;
        return IntervalModel.Load(file);
    }
}
