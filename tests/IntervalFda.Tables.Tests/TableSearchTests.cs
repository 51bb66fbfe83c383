using IntervalFda.Tables.Inspecting;

namespace IntervalFda.Tables.Tests;

/// <summary>One week of lows and highs, below and among what providers put around it.</summary>
public class TableSearchTests
{
    private static readonly TableLayout Named =
        new() { Time = ["date"], Period = Period.Week, Response = "y=low,high" };
    private static readonly TableLayout ByNumber = Named with { Time = ["1"], Response = "y=2,3" };

    [Theory]
    [InlineData("Please cite:||Archive, Part B and others, 2001. A set|J. of Samples, 3, 10-20.||NOWHERE, EAST.|")]
    [InlineData("lat,lon,elevation|52.1,13.4,40|")]
    [InlineData("lat,lon,elevation|52.1,13.4,40|48.2,16.3,170||")]
    [InlineData("Source,Site,Lat,Lon,Zone|NSRDB,1234,52.1,13.4,1|")]
    [InlineData("690150,PALMS,CA,-8.0,34.3|")]
    [InlineData("Columns,date,low,high|Latitude,52.1|Elevation,40|")]
    [InlineData("Quoted as \"daily\", 5\" gauge, free|\"Big\" town, east||")]
    public void The_header_is_the_row_over_the_long_run_of_data(string preamble)
    {
        string text = $"{preamble}date,low,high{Week()}";
        Check(Read(text, Named));
        Check(Read(text, ByNumber));
        var columns = Inspection.Of(Source(text), new(), Uses.Regression, Cancellation).Tables[0].Columns;
        Assert.Equal(["date", "low", "high"], columns.Select(column => column.Name));
    }

    [Fact]
    public void A_row_of_words_among_the_data_is_no_header() => Refused(
        () => Read($"date,low,high{Week()}|closed,for,repair{Week()}{Week()}{Week()}{Week()}", ByNumber), "row 9");

    [Fact]
    public void Rows_below_repeated_names_tell_them_apart()
    {
        string text = "Made on 2023/05/01||,Site,Site,Site,Site|date,low (C),high (C),low (C),high (C)|,,,flag,flag" +
            Week(after: ",8,8");
        Assert.Empty(Check(Read(text, Named)).Warnings);
        Assert.Empty(Check(Read(text, ByNumber)).Warnings);
    }

    [Fact]
    public void Rows_without_a_time_are_skipped_only_above_the_data()
    {
        Warned(Check(Read($"date,low,high,kind|,,,Owner|,70,180,Alarm{Week(after: ",Reading")}", Named)),
            "2 rows without a time", "row 2");
        Refused(() => Read($"date,low,high{Week()}|,70,180", Named), "row 9");
    }

    [Fact]
    public void A_header_that_is_one_name_short_goes_where_its_names_suit_the_columns()
    {
        Check(Read($"date,low,high{Week(after: ",4")}".Replace(',', '\t'), Named));
        Check(Read($"date,low,high{Week(after: ",0.5")}".Replace(',', ';'), ByNumber));
        Check(Read($"date,low,high{Week(before: "r#,")}", Named));
        Check(Read($"low,high{Week()}", ByNumber));
        Holds(Read("city,y,x|Ulm,1,2,5|Rom,3,4,6".Replace(',', ';'), Scalars).Response!.Lower, [1], [3]);
        Holds(Read("y,x|Ulm,2,5|Rom,4,6", Scalars).Response!.Lower, [2], [4]);
        Holds(Read("y,x|\"7\",2,5|\"9\",4,6", Scalars).Response!.Lower, [2], [4]);
        Refused(() => Read("y,x|7.5,2,5|9.5,4,6", Scalars), "2 names for 3 columns");
        Refused(() => Read($"date,low,high{Week(after: ",5")}", Named), "decimal comma");
    }

    [Fact]
    public void Values_that_failed_a_check_of_GHCN_are_gaps_in_each_of_its_CSV_files()
    {
        string rows = string.Concat(Enumerable.Range(1, 7).Select(day =>
            $"US1,2021030{day},TMIN,{day},,,7,|US1,2021030{day},TMAX,1{day},H,{(day == 3 ? "X" : "")},7,0700|"));
        var inRows = ByNumber with { Time = ["2"], NamesFrom = ["3"], ValuesFrom = ["4"], Response = "T" };
        string byDay = "DATE,TMIN,TMAX,TMAX_ATTRIBUTES" + string.Concat(Enumerable.Range(1, 7).Select(day =>
            $"|2021-03-0{day},{day},1{day},\"H,{(day == 3 ? "X" : "")},W,0700\""));
        TableData[] readings =
        [
            Read(rows, inRows),
            Read($"ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME|{rows}", inRows),
            Read(byDay, Named with { Response = "T" }),
        ];
        Assert.All(readings, data =>
        {
            Holds(data.Response!.Upper, [11, 12, 14, 15, 16, 17]);
            Warned(data, "1 value with a quality flag");
        });
    }

    [Fact]
    public void A_code_that_differs_between_a_file_of_minima_and_one_of_maxima_is_no_id()
    {
        static TableSource File(string code, string name, string tens) => Source($"code,date,{name}" +
            string.Concat(Enumerable.Range(1, 28).Select(day => $"|{code},2021-03-{day:00},{tens}{day}")));
        var files = TableSource.Join(File("AB10", "y_min", ""), File("AB11", "y_max", "1"));
        var inspection = Inspection.Of(files, new(), Uses.Regression, Cancellation);
        Assert.Null(inspection.Problem);
        Assert.Empty(inspection.Layout.Id);
    }

    private static string Week(string before = "", string after = "") => string.Concat(Enumerable.Range(1, 7)
        .Select(day => $"|{before.Replace('#', (char)('0' + day))}2021-03-0{day},{day},1{day}{after}"));

    private static TableData Check(TableData data)
    {
        Holds(data.Response!.Lower, [1, 2, 3, 4, 5, 6, 7]);
        Holds(data.Response.Upper, [11, 12, 13, 14, 15, 16, 17]);
        return data;
    }
}
