namespace IntervalFda.Tables.Tests;

public class DirtTests
{
    private const string Head = "id,t,y_min,y_max|a,1,1,2|a,2,3,4|a,3,2,6|b,1,5,6|b,2,7,8|";

    [Theory]
    [InlineData("")]
    [InlineData("b,3,,")]
    [InlineData("b,3,NA,nan")]
    [InlineData("b,3,#N/A,NULL")]
    [InlineData("b,3,4,")]
    [InlineData("b,3,-9999.0,4")]
    [InlineData("b,3,m,M")]
    public void Absent_rows_empty_cells_and_declared_codes_are_gaps(string row) =>
        Holds(Read(Head + row, ByCurve with { Missing = ["-9999", "M"] }).Response!.Lower, [1, 3, 2], [5, 7, Gap]);

    [Theory]
    [InlineData("b,3,oops,4", "data.csv, row 7, column 'y_min'", "'oops' is not a number")]
    [InlineData("b,3,1,12%", "row 7, column 'y_max'", "'12%' is not a number")]
    [InlineData("b,3,1,Inf", "row 7, column 'y_max'", "infinite")]
    [InlineData("b,3,1,1e999", "row 7, column 'y_max'", "infinite")]
    [InlineData("b,3,1,1e200", "row 7, column 'y_max'", "beyond")]
    [InlineData("b,2,1,2", "row 7", "id 'b' and time 2 are repeated from row 6")]
    [InlineData("b,x,1,2", "row 7, column 't'", "'x'")]
    [InlineData("b,,1,2", "row 7, column 't'", "empty")]
    [InlineData(",3,1,2", "row 7, column 'id'", "empty")]
    [InlineData("b,3,1", "row 7", "3 cells where the header has 4")]
    [InlineData("b,3,1,5,2,5", "row 7", "6 cells where the header has 4")]
    [InlineData("b;3;1;2|b,4,1,2", "row 7", "1 cell")]
    [InlineData("\"b,3,1,2|b,4,1,2", "row 7", "not closed")]
    [InlineData("b,3,1.5,\"2,5\"", "row 7, column 'y_max'", "decimal point")]
    public void A_bad_row_is_refused_by_place(string row, string place, string cause) =>
        Refused(() => Read(Head + row), place, cause);

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("id,t,y_min,y_max|", "no rows of data")]
    [InlineData("name,t,y_min,y_max|a,1,1,2", "no column 'id'. Its columns are 'name', 't', 'y_min', 'y_max'")]
    [InlineData("id,t,a,b|a,1,1,2", "Response = LOWER,UPPER for 'y'")]
    [InlineData("id,t,y_min,b|a,1,1,2", "'y_min' but no column 'y_max'")]
    [InlineData("id,t,y_min,y_max,y_max|a,1,1,2,3", "columns 4 and 5")]
    [InlineData("RDX3\0\0\u0003\0\u0004data", "is no table")]
    public void A_file_without_the_columns_is_refused(string text, string cause) =>
        Refused(() => Read(text), "data.csv", cause);

    [Fact]
    public void A_path_that_is_no_file_is_refused()
    {
        using var scratch = new Scratch();
        Refused(() => Read(TableSource.FromFile(scratch["absent.csv"])), "absent.csv", "no such file");
        Refused(() => Read(TableSource.FromFile(scratch.Folder)), "folder");
    }

    [Fact]
    public void Crossed_limits_follow_the_rule()
    {
        const string Text = Head + "b,3,9,4";
        var swapped = Read(Text);
        Assert.Equal((4, 9), (swapped.Response!.Lower[1, 2], swapped.Response.Upper[1, 2]));
        Warned(swapped, "1 lower limit", "swapped", "row 7", "9 is above 4");
        Assert.Equal(Gap, Read(Text, ByCurve with { Crossed = CrossedLimits.Missing }).Response!.Upper[1, 2]);
        Refused(() => Read(Text, ByCurve with { Crossed = CrossedLimits.Error }), "row 7", "TableLayout.Crossed");
        Refused(() => Read(Text, ByCurve with { Response = "y=y_max,y_min" }), "reversed");
    }

    [Theory]
    [InlineData("-9999,4", "-9999")]
    [InlineData("-99.9,4", "-99.9")]
    [InlineData("-999,50000", "-999")]
    [InlineData("4,999.9", "999.9")]
    [InlineData("4,9.96921e36", "9.96921E+36")]
    public void An_undeclared_code_is_refused_unless_it_is_called_real(string cells, string code)
    {
        Refused(() => Read($"{Head}b,3,{cells}"), "row 7", $"TableLayout.Missing = {code}");
        Assert.Equal(0, Gaps.Count(Read($"{Head}b,3,{cells}", ByCurve with { Missing = ["none"] }).Response!.Lower));
        Assert.Equal(1, Gaps.Count(Read($"{Head}b,3,{cells}", ByCurve with { Missing = [code] }).Response!.Lower));
    }

    [Fact]
    public void A_few_new_values_are_judged_by_the_training_range()
    {
        var model = Fit(Read("y,x|1,5|2,700|4,1500|3,40", Scalars with { Predictors = ["x"] }));
        Holds(ReadNew("x|5|999", model).Predictors[0].Lower, [5], [999]);
        Refused(() => ReadNew("x|99999", model), "TableLayout.Missing = 99999");
    }

    [Fact]
    public void An_ambiguous_number_is_settled_by_the_others_or_refused()
    {
        const string Text = "y;x|1,234;7|2,500;8|";
        Refused(() => Read(Text, Scalars), "row 2", "'1,234'", "TableLayout.DecimalMark");
        Holds(Read(Text, Scalars with { DecimalMark = DecimalMark.Point }).Response!.Lower, [1234], [2500]);
        Holds(Read(Text, Scalars with { DecimalMark = DecimalMark.Comma }).Response!.Lower, [1.234], [2.5]);
        Holds(Read(Text + "0,5;9", Scalars).Response!.Lower, [1.234], [2.5], [0.5]);
        Holds(Read(Text + "0.5;9", Scalars).Response!.Lower, [1234], [2500], [0.5]);
    }

    [Fact]
    public void A_curve_with_too_few_points_is_left_out_by_name()
    {
        var data = Read(Head + "c,1,1,2");
        Assert.Equal(["a", "b"], data.Response!.Ids);
        Warned(data, "left out 1 curve", "'c'");
    }

    [Fact]
    public void A_repeated_time_points_to_the_forgotten_id() => Refused(
        () => Read("site,unit,t,y|a,F,2020-01-01,1|a,F,2020-01-02,2|b,F,2020-01-01,3",
            new() { Time = ["t"], Period = Period.Year, Response = "y" }),
        "row 4", "The rows differ in 'site'.");

    [Fact]
    public void Ids_that_differ_in_case_alone_get_a_warning() => Warned(Read(Head + "B,1,1,2|B,2,3,4"), "'b' and 'B'");

    [Fact]
    public void Messages_hold_no_control_characters_from_the_file() => Assert.DoesNotContain(
        '\u001B', Assert.Throws<IntervalFdaException>(() => Read(Head + "b,3,x\u001B[31m,4")).Message);

    [Fact]
    public void A_line_or_a_row_past_the_limit_is_refused()
    {
        Refused(() => Read(Head + new string('1', (16 << 20) + 1)), "row 7", "16 MB");
        Refused(() => Read(Head + new string(',', 1_000_001)), "row 7", "1000000 cells");
    }

    [Fact]
    public void Reading_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => IntervalTable.Read(Source(Head), ByCurve, new CancellationToken(canceled: true)));
}
