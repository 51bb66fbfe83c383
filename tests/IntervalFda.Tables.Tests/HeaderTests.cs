namespace IntervalFda.Tables.Tests;

/// <summary>Tables whose names are absent, stacked, numbered or in the rows.</summary>
public sealed class HeaderTests : IDisposable
{
    private const string Rows = "a,1,1,2|a,2,3,4|b,1,5,6|b,2,7,9";
    private const string Elements = "a,1,TMAX,2|a,1,TMIN,1|a,1,WSF,calm|a,2,TMIN,3|a,2,TMAX,4|" +
        "b,2,TMAX,9|b,1,tmax,6|b,1,TMIN,5|b,2,TMIN,7";

    private static readonly TableLayout ByNumber = new() { Id = ["1"], Time = ["2"], Response = "y=3,4" };
    private static readonly TableLayout InRows = ByCurve with { NamesFrom = ["what"], ValuesFrom = ["value"] };

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(Rows)]
    [InlineData($"Downloaded today||{Rows}")]
    [InlineData($"Site,100E,north,12m|{Rows}")]
    [InlineData($"site,hour,low,high|{Rows}")]
    [InlineData("a,1,1,2,,,|a,2,3,4,x,y,z|b,1,5,6,x,y,z|b,2,7,9,x,y,z")]
    public void Columns_may_be_given_by_number(string text) => Assert.Empty(Check(Read(text, ByNumber)).Warnings);

    [Fact]
    public void Numbers_that_are_names_stay_names()
    {
        Check(Read($"0,1,2,3|{Rows}", new() { Id = ["0"], Time = ["1"], Response = "y=2,3" }));
        Holds(Read("0,1,2|5,6,7", new() { Response = "1" }).Response!.Lower, [6]);
        Holds(Read("1990,2000|5,6", new() { Response = "2000" }).Response!.Lower, [6]);
        Refused(() => Read("1,5,2.5|1,6,3.5"), "by its number");
    }

    [Fact]
    public void A_model_without_a_header_reads_such_files_and_names_its_output()
    {
        var model = Fit(Read(Rows, ByNumber with { Predictors = ["x=4"] }));
        string[] rows = Predict(model, ReadNew(Rows, model));
        Assert.Equal(("id,time,y_min,y_max", 5), (rows[0], rows.Length));
    }

    [Theory]
    [InlineData("Price,,Low,High|Ticker,,QZX,QZX|id,t,,", "y=Low,High")]
    [InlineData("Price,,Low,High|Ticker,,QZX,QZX|id,t,,", "QZX")]
    [InlineData("Ticker,,QZX,QZX|Price,,Low,High|id,t,,", "y=Low_QZX,High_QZX")]
    [InlineData("Report|id,t,y,|,,min,max", "y")]
    [InlineData("id,t,y,y|,,min,max", "y")]
    [InlineData(",,y (mm),|id,t,lower,upper", "y")]
    public void A_header_may_have_several_rows(string header, string response) =>
        Assert.Empty(Check(Read($"{header}|{Rows}", ByCurve with { Response = response })).Warnings);

    [Fact]
    public void Two_tickers_must_be_told_apart() => Refused(
        () => Read("Price,Low,Low|Ticker,A,B|Date,,|1,2,3", new() { Id = ["Date"], Response = "y=Low" }),
        "'Low_A' and 'Low_B'");

    [Fact]
    public void RSDA_marks_its_intervals()
    {
        var data = Read("$C;c;$I;y;y|r1;$C;2.5;$I;73;83|r2;$C;1;$I;39;45", Scalars with { Predictors = ["c"] });
        Holds(data.Response!.Lower, [73], [39]);
        Holds(data.Response.Upper, [83], [45]);
        Holds(data.Predictors[0].Lower, [2.5], [1]);
    }

    [Fact]
    public void Words_after_the_last_number_are_passed_over_but_a_shifted_row_is_refused()
    {
        const string Text = "id t y_min y_max|a 1 1 2|a 2 3 4|b 1 5 6 Provisional|b 2 7 9 Site moved|Site closed";
        Warned(Check(Read(Text)), "words after the last column of 2 rows", "row 4");
        Refused(() => Read("id,t,y,note|a,1,1,dry|a,2,2,wet|a,3,1,5,dry"), "row 4", "5 cells");
    }

    [Fact]
    public void Limits_may_be_in_rows()
    {
        var layout = InRows with { Response = "T", Predictors = ["x=TMAX"] };
        var data = Check(Read($"id,t,what,value|{Elements}", layout));
        Holds(ReadNew("id,t,what,value|c,1,TMAX,8|c,2,TMAX,5", Fit(data)).Predictors[0].Lower, [8, 5]);
        Check(Read(Elements, ByNumber with { NamesFrom = ["3"], ValuesFrom = ["4"], Response = "y=TMIN,TMAX" }));
        Refused(() => Read($"id,t,what,value|{Elements}|a,1,TMIN,0", layout), "row 11", "repeated from row 3");
        Refused(() => Read($"id,t,what,value|{Elements.Replace("N,1", "N,-9999")}", layout), "row 3, column 'value'");
        Refused(() => Read($"id,t,what,value|{Elements}", InRows), "'TMAX', 'TMIN', 'WSF'");
    }

    [Fact]
    public void The_calendar_excuses_joined_rows_as_it_does_others()
    {
        var layout = InRows with { Id = [], Period = Period.Year };
        string Rows(params string[] times) => "t,what,value" +
            string.Concat(times.Select((time, i) => $"|{time},y_min,{i}|{time},y_max,{i + 10}"));
        var leap = Read(Rows("2020-02-29", "2020-02-28", "2020-03-01"), layout).Response!;
        Assert.Equal([1, 2, 11, 12], leap.Lower.Cast<double>().Concat(leap.Upper.Cast<double>()));
        var autumn = Read(Rows("2013-11-03 01:00", "2013-11-03 01:00", "2013-11-03 02:00"), layout).Response!;
        Assert.Equal([0, 2, 10, 12], autumn.Lower.Cast<double>().Concat(autumn.Upper.Cast<double>()));
    }

    [Fact]
    public void Variables_may_be_in_rows_beside_other_columns()
    {
        string text = "id,t,min,max,what,state|" + Rows.Replace("|", ",y,NSW|") + ",y,NSW|a,1,0,0,z,NSW";
        var data = Check(Read(text, InRows with { ValuesFrom = ["min", "max"], Predictors = ["state"] }));
        Assert.Equal(["NSW"], data.Predictors[0].Levels);
    }

    [Fact]
    public void Files_are_joined_on_what_their_ids_and_times_mean()
    {
        TableSource File(string name, string text) => scratch.Write(name, text.Replace('|', '\n'));
        var lows = File("min.csv", "id,t,y_min,v|a,1,1,1|a,2,3,3|b,1,5,5|b,2,7,7|b,3,1,1");
        var highs = File("max.csv", "t;v;id;y_max|2,0;9;b;9|1;6;b;6|2;4;a;4|1;2;a;2");
        Check(Read(TableSource.Join(lows, highs)));
        Check(Read(TableSource.Join(lows, highs), ByCurve with { Response = "y=min.v,max.v" }));
        Refused(() => Read(TableSource.Join(lows, highs), ByCurve with { Response = "y=v" }), "also in", "FILE.COLUMN");
        Check(Read(TableSource.Join(
            File("1.csv", "id,t,y_min,y_max|a,1,1,2|a,2,3,4"),
            File("2.csv", "id,t,y_min,y_max|a,2,3,4|b,1,5,6|b,2,7,9"))));
        Refused(() => Read(TableSource.Join(lows, File("d.csv", "id,t,y_max|a,2020-01-01,1"))), "only one of");
        Refused(() => Read(TableSource.Join(lows, highs), Scalars), "TableLayout.Id, TableLayout.Time");
    }

    [Fact]
    public void Scalars_are_joined_by_id()
    {
        var data = Read(TableSource.Join(Source("id,y|a,1|b,2"), Source("id,x|b,5|a,4")),
            Scalars with { Id = ["id"], Predictors = ["x"] });
        Holds(data.Predictors[0].Lower, [4], [5]);
    }

    [Theory]
    [InlineData("y_min_1,y_max_1,y_min_2,y_max_2", "y")]
    [InlineData("y1_min,y1_max,y2_min,y2_max", "y")]
    [InlineData("y.min.Jan,y.max.Jan,y.min.Feb,y.max.Feb", "y")]
    [InlineData("lo 01:00,hi 01:00,lo 02:00,hi 02:00", "y=lo,hi")]
    [InlineData("m.lo_1,m.hi_1,m.lo_2,m.hi_2", "y=lo,hi")]
    public void A_curve_may_be_in_numbered_columns(string names, string response)
    {
        string text = $"id,x,{names}|a,10,1,2,3,4|b,20,5,6,7,9";
        var layout = new TableLayout { Id = ["id"], Response = response, Predictors = ["x"] };
        Holds(Check(Read(text, layout)).Predictors[0].Lower, [10], [20]);
        Refused(() => Read(text.Replace("7", "oops"), layout), "row 3", $"'{names.Split(',')[2]}'");
    }

    [Fact]
    public void Numbered_columns_are_sorted_by_time_and_repeated_from_the_model()
    {
        var data = Read("y,x10,x2|1,2,3|2,5,1|4,0,7", Scalars with { Predictors = ["x"] });
        Assert.Equal([2, 10], data.Predictors[0].Grid);
        Holds(ReadNew("x2,x10|1,NA|8,9", Fit(data)).Predictors[0].Lower, [8, 9]);
        Refused(() => Read("y_min1,y_min2,y_max1,y_max3|1,2,3,4", Scalars), "different");
    }

    [Theory]
    [InlineData(",a,b,c|Jan,1,5,0|Feb,3,7,2")]
    [InlineData("Minima||month;a;b;c|Jan;1;5;0||Feb;3;7;2|Total;4;12;2")]
    [InlineData("a b c|1 1 5 0|2 3 7 2")]
    [InlineData("a,b,c|1,5,0|3,7,2")]
    public void A_matrix_may_have_a_column_for_each_curve(string text)
    {
        string x = scratch.Write("x.csv", text.Replace('|', '\n')), y = scratch.Write("y.csv", ",x\na,1\nb,2\nc,4");
        var data = Read(null as TableSource, new() { Response = $"y={y}", Predictors = [$"x={x}"], Transpose = true });
        var again = IntervalTable.ReadPredictors(null, Fit(data), new() { Predictors = [$"x={x}"] }, Cancellation);
        Holds(data.Response!.Lower, [1], [2], [4]);
        Assert.All([data.Predictors[0], again.Predictors[0]], curves =>
        {
            Assert.Equal(["a", "b", "c"], curves.Ids);
            Assert.Equal([1, 2], curves.Grid);
            Holds(curves.Lower, [1, 3], [5, 7], [0, 2]);
        });
    }

    [Fact]
    public void Rows_named_like_times_suggest_transposing_and_errors_name_the_files_own_cell()
    {
        var layout = new TableLayout { Response = $"y={scratch.Write("y.csv", ",V1,V2,V3\nJan,1,5,0\nFeb,3,7,2")}" };
        Refused(() => Read(null as TableSource, layout), "TableLayout.Transpose");
        scratch.Write("y.csv", ",a,b,c\nJan,1,5,oops\nFeb,3,7,2");
        Refused(() => Read(null as TableSource, layout with { Transpose = true }), "y.csv, row 2, column 4");
    }

    [Fact]
    public void A_dly_file_has_a_row_a_day_without_the_values_that_failed_a_check()
    {
        var layout = new TableLayout { Id = ["station"], Time = ["date"], Period = Period.Month, Response = "T" };
        string text = $"{Dly("TMAX", 100)}|{Dly("PRCP", 0)}|{Dly("TMIN", -20).Replace("  -18  E", "  -18 IE")}";
        var data = Read(text, layout);
        Assert.Equal(["ZZ000000001 2021-02"], data.Response!.Ids);
        Assert.Equal(Enumerable.Range(1, 28).Where(day => day != 2).Select(day => (double)day), data.Response.Grid);
        Assert.Equal([-19, 8], [data.Response.Lower[0, 0], data.Response.Lower[0, 26]]);
        Assert.Equal([101, 128], [data.Response.Upper[0, 0], data.Response.Upper[0, 26]]);
        Warned(data, "1 value with a quality flag", "day 2 of row 3");
        Refused(() => Read(text[..^30], layout), "row 3", "no whole line");
    }

    public void Dispose() => scratch.Dispose();

    internal static string Dly(string element, int start) => $"ZZ000000001202102{element}" +
        string.Concat(Enumerable.Range(1, 31).Select(day => day > 28 ? "-9999   " : Invariant($"{start + day,5}  E")));

    private static TableData Check(TableData data)
    {
        Assert.Equal(["a", "b"], data.Response!.Ids);
        Assert.Equal([1, 2], data.Response.Grid);
        Holds(data.Response.Lower, [1, 3], [5, 7]);
        Holds(data.Response.Upper, [2, 4], [6, 9]);
        return data;
    }
}
