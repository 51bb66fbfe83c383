namespace IntervalFda.Tables.Tests;

public sealed class MatrixTests : IDisposable
{
    private readonly Scratch scratch = new();
    private int files;

    /// <summary>{0} to {2} stand for the rows of numbers.</summary>
    [Theory]
    [InlineData("{0}|{1}|{2}", "1 2 3", "1 2 3")]
    [InlineData("Minima||{0}|{1}|{2}||", "1 2 3", "1 2 3")]
    [InlineData("V1,V2,V3|{0}|{1}|{2}", "1 2 3", "1 2 3")]
    [InlineData("a,{0}|b,{1}|c,{2}", "a b c", "1 2 3")]
    [InlineData("31,{0}|17,{1}|28,{2}", "31 17 28", "1 2 3")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"|\"1\",{0}|\"2\",{1}|\"3\",{2}", "1 2 3", "1 2 3")]
    [InlineData("X0.25,X1,X10|a,{0}|b,{1}|c,{2}", "a b c", "0.25 1 10")]
    [InlineData(",0,1,2|0,{0}|1,{1}|2,{2}", "0 1 2", "0 1 2")]
    [InlineData(",week,0,4,8|0,a,{0}|1,b,{1}|2,c,{2}", "a b c", "0 4 8")]
    [InlineData(",site,X1,X2,X5|4,31,{0}|5,17,{1}|9,28,{2}", "31 17 28", "1 2 5")]
    [InlineData("0.25,1,10|{0}|{1}|{2}", "1 2 3", "0.25 1 10")]
    [InlineData("site,0.25,1,10|31,{0}|17,{1}|28,{2}", "31 17 28", "0.25 1 10")]
    [InlineData("Station,Jan,Feb,Apr|a,{0}|b,{1}|c,{2}", "a b c", "1 2 4")]
    [InlineData("t_Jan,t_Feb,t_Apr|{0}|{1}|{2}", "1 2 3", "1 2 4")]
    [InlineData("id,1y,2y,10y|a,{0}|b,{1}|c,{2}", "a b c", "1 2 10")]
    [InlineData("day,00:00,00:30,12:00|a,{0}|b,{1}|c,{2}", "a b c", "0 0.5 12")]
    [InlineData(",X1970.01.02,X1970.01.03,X1970.02.01|a,{0}|b,{1}|c,{2}", "a b c", "1 2 31")]
    public void Margins_are_told_from_numbers(string form, string ids, string times)
    {
        string Fill(params string[] rows) =>
            form.Replace("{0}", rows[0]).Replace("{1}", rows[1]).Replace("{2}", rows[2]);
        string lower = Fill("1.5,2,3", "4,NA,6", "9,8,7"), upper = Fill("2,3,4.5", "5,NA,7", "10,9,8");
        foreach (char separator in ",;\t")
        {
            var data = Matrices(Pair("y", lower.Replace(',', separator), upper.Replace(',', separator)));
            var y = data.Response!;
            Holds(y.Lower, [1.5, 2, 3], [4, Gap, 6], [9, 8, 7]);
            Holds(y.Upper, [2, 3, 4.5], [5, Gap, 7], [10, 9, 8]);
            Assert.Equal((ids, times), (string.Join(' ', y.Ids!), string.Join(' ', y.Grid.Select(Phrases.Number))));
            Assert.Empty(data.Warnings);
        }
    }

    [Fact]
    public void A_curve_of_zero_width_is_no_header_and_zeros_are_no_names()
    {
        Holds(Matrices(Pair("y", "2,3,5|4,5,7", "2,3,5|4,5,7")).Response!.Lower, [2, 3, 5], [4, 5, 7]);
        Holds(Matrices(Pair("y", "0,1,2|0,3,1|0,1,1", "0,2,3|0,4,2|0,2,2")).Response!.Lower, [0, 1, 2], [0, 3, 1],
            [0, 1, 1]);
    }

    [Fact]
    public void A_plain_matrix_says_when_its_first_curve_could_be_a_header()
    {
        Assert.Equal([0, 1, 2], Matrices($"y={Write("0,1,2|4,5,7|3,1,2")}").Response!.Grid);
        Assert.Equal([2, 5, 9], Matrices($"y={Write(",2,5,9|a,4,5,7|b,3,1,2")}").Response!.Grid);
        Assert.Equal([0, 4, 8, 12], Matrices($"y={Write("week,0,4,8,12|a,4,5,7,1|b,3,1,2,9")}").Response!.Grid);
        Refused(() => Matrices($"y={Write("1,2,5,10,30|4,5,7,2,2|5,6,8,3,1")}"), "row 1 is unlike the other curves");
        Warned(Matrices($"y={Write("1,2,5,10,30|2,3,4,9,20|1,2,6,12,35")}"), "row 1 was read as a curve");
    }

    [Fact]
    public void Gaps_at_the_edges_of_a_bare_matrix_keep_their_places()
    {
        var y = Matrices(Pair("y", ",2,3,,|,,,,|1,2,3,4,5|5,4,3,2,1", ",3,4,,|,,,,|2,3,4,5,6|6,5,4,3,2")).Response!;
        Holds(y.Lower, [Gap, 2, 3, Gap, Gap], [1, 2, 3, 4, 5], [5, 4, 3, 2, 1]);
        Assert.Equal(["1", "3", "4"], y.Ids);
    }

    [Fact]
    public void Rows_are_matched_by_name_and_columns_sorted_by_time()
    {
        var data = Matrices(Pair("y", ",Feb,Jan|a,1,2|b,3,5", ",Feb,Jan|b,4,6|a,2,3"),
            $"altitude={Write("id,m|b,250|a,10")}");
        Holds(data.Response!.Upper, [3, 2], [6, 4]);
        Assert.True(data.Predictors[0].IsScalar);
        Holds(data.Predictors[0].Lower, [10], [250]);
    }

    [Fact]
    public void One_column_with_decimal_commas_is_not_taken_for_two()
    {
        var layout = new TableLayout { Response = $"y={Write("1,5|2|3,25")}" };
        Refused(() => Read(null as TableSource, layout), "'1,5'", "TableLayout.DecimalMark");
        Holds(Read(null as TableSource, layout with { DecimalMark = DecimalMark.Comma }).Response!.Lower, [1.5], [2],
            [3.25]);
    }

    [Theory]
    [InlineData("1,2,3|4,5,7", "2,3,4", "2 curves")]
    [InlineData("1,2,3|4,5,7", "2,3,4,5|5,6,8,9", "3 columns")]
    [InlineData("1,2,3|4,5|4,5,7", "2,3,4|5,6,8|5,6,8", "row 2: there are 2 cells")]
    [InlineData("1,2,3|4,x,7", "2,3,4|5,6,8", "row 2, column 2: 'x'")]
    [InlineData("1,2,3|4,-9999,7", "2,3,4|5,6,8", "row 2, column 2: -9999")]
    [InlineData("a,1,2|b,4,5", "a,2,3|c,5,6", "'c'")]
    [InlineData("a,1,2|a,4,5", "a,2,3|b,5,6", "'a' is repeated from row 1")]
    [InlineData("Jan,Feb,Mar|1,2,3", "Jan,Feb,Apr|2,3,4", "different times")]
    [InlineData("Jan,Feb,Jan|1,2,3", "Jan,Feb,Jan|2,3,4", "repeated")]
    [InlineData("Jan,Feb,Mar", "Jan,Feb,Mar", "no rows")]
    [InlineData("2,3,4|5,6,8", "1,2,3|4,5,7", "reversed")]
    [InlineData("01/02/2020,01/03/2020|1,2", "01/02/2020,01/03/2020|2,3", "TableLayout.DateOrder")]
    public void Matrices_that_do_not_fit_are_refused(string lower, string upper, string cause) =>
        Refused(() => Matrices(Pair("y", lower, upper)), cause);

    [Fact]
    public void A_row_of_totals_is_no_curve()
    {
        var data = Matrices(Pair("y", ",Jan,Feb|a,1,2|b,3,5|Total,4,7", ",Jan,Feb|a,2,3|b,4,6|Total,6,9"));
        Holds(data.Response!.Lower, [1, 2], [3, 5]);
        Warned(data, "row 4", "'Total 4 7'");
    }

    [Fact]
    public void A_header_without_times_gets_a_warning() => Warned(
        Matrices(Pair("y", ",near,far|Oslo,1,2|Rome,3,5", ",near,far|Oslo,2,3|Rome,4,6")), "holds no times");

    [Theory]
    [InlineData("Jan", "Feb")]
    [InlineData("0.5", "1.5")]
    [InlineData("09:00", "10:00")]
    public void Times_down_the_side_and_none_on_top_are_refused(string first, string second) =>
        Refused(() => Matrices(
            $"y={Write($",Oslo,Rome|{first},1,2|{second},3,5")}"), "like times", "TableLayout.Transpose");

    [Fact]
    public void A_header_of_times_out_of_order_is_no_curve()
    {
        const string Head = "Date,10,0.25,2|";
        var y = Matrices(Pair("y", Head + "a,3,1,2|b,6,4,5", Head + "a,4,2,3|b,7,5,6")).Response!;
        Assert.Equal([0.25, 2, 10], y.Grid);
        Holds(y.Lower, [1, 2, 3], [4, 5, 6]);
        Refused(() => Matrices(Pair("y", "9,1,5,2,7|1,2,3,4,5|3,1,4,1,5", "9,1,5,2,7|2,3,4,5,6|4,2,5,2,6")),
            "row 1 is unlike the other curves");
    }

    [Fact]
    public void Named_columns_are_matched_by_name()
    {
        const string Head = ",3M,1Y,10Y|";
        string lower = Head + "a,1,2,3|b,4,5,7|c,9,8,7", upper = Head + "a,2,3,4|b,5,6,8|c,10,9,9";
        var model = Fit(Matrices(Pair("y", lower, upper), Pair("x", lower, upper)));
        TableData New(string low, string high) =>
            IntervalTable.ReadPredictors(null, model, new() { Predictors = [Pair("x", low, high)] }, Cancellation);
        Holds(New(",10Y,3M,1Y|d,3,1,2", ",10Y,3M,1Y|d,4,2,3").Predictors[0].Lower, [1, 2, 3]);
        Holds(New(",1Y,10Y|d,2,3", ",1Y,10Y|d,3,4").Predictors[0].Lower, [Gap, 2, 3]);
        Refused(() => New(",3M,2Y,10Y|d,1,2,3", ",3M,2Y,10Y|d,2,3,4"), "'2Y'");
        Refused(() => New(",3M,1Y,10Y|d,1,2,3", ",1Y,3M,10Y|d,3,2,4"), "different times");
    }

    [Fact]
    public void A_forgotten_table_is_not_taken_for_a_lost_matrix() =>
        Refused(() => Read(null as TableSource, ByCurve with { Response = "t=TMIN,TMAX" }), "(source)", "'TMIN'");

    [Fact]
    public void New_matrices_without_a_header_are_at_the_training_times()
    {
        const string Head = "site,Jan,Feb,Apr|";
        string lower = Head + "a,1,2,3|b,4,5,7|c,9,8,7", upper = Head + "a,2,3,4|b,5,6,8|c,10,9,9";
        var model = Fit(Matrices(Pair("y", lower, upper), Pair("x", lower, upper)));
        TableData New(string low, string high) =>
            IntervalTable.ReadPredictors(null, model, new() { Predictors = [Pair("x", low, high)] }, Cancellation);
        Assert.Equal([1, 2, 4], New("1,3,2", "2,4,3").Predictors[0].Grid);
        Assert.Equal(["site,time", "a,1", "a,2", "a,4"],
            Predict(model, New(lower, upper))[..4].Select(row => string.Join(',', row.Split(',')[..2])));
        Refused(() => New("1,3,2,1", "2,4,3,2"), "4 columns", "had 3");
        Refused(() => IntervalTable.ReadPredictors(null, model, null, Cancellation), "x=LOWER.csv,UPPER.csv");
    }

    public void Dispose() => scratch.Dispose();

    private static TableData Matrices(TableVariable response, params TableVariable[] predictors) =>
        Read(null as TableSource, new() { Response = response, Predictors = predictors });

    private TableVariable Pair(string name, string lower, string upper) => new(name, Write(lower), Write(upper));

    private string Write(string text) => scratch.Write($"{++files}.csv", text.Replace('|', '\n'));
}
