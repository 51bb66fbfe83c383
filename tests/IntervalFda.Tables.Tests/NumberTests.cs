namespace IntervalFda.Tables.Tests;

/// <summary>Decimal marks, marked numbers, and intervals that are not two columns of limits.</summary>
public class NumberTests
{
    private static readonly TableLayout WithX = Scalars with { Predictors = ["x"] };

    [Theory]
    [InlineData(",", "\"-0,20%\"")]
    [InlineData(",", "\"3,29M\"")]
    [InlineData("\t", "2,5")]
    [InlineData(";", "1.234.567")]
    public void An_unused_column_settles_the_decimal_mark_with_a_warning(string separator, string witness)
    {
        string text = $"y~day~other|50.548~24.09.2021~7|140.459~23.09.2021~{witness}";
        var data = Read(text.Replace("~", separator), Scalars);
        Holds(data.Response!.Lower, [50548], [140459]);
        Warned(data, "'50.548' was read as 50548", "row 3", "TableLayout.DecimalMark");
    }

    [Theory]
    [InlineData("y,note|50.548,\"2,5\"|0.459,a", 0.459)]
    [InlineData("y,note,z|50.548,\"2,5\",0.5|1.459,a,1", 1.459)]
    [InlineData("y,date|50.548,24.09.2021|1.459,23.09.2021", 1.459)]
    public void Points_stay_points_where_anything_shows_them_or_nothing_speaks_against(string text, double last)
    {
        var data = Read(text, Scalars with { Scalar = true });
        Holds(data.Response!.Lower, [50.548], [last]);
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("y,x|1,50.548|2,51.074|4,49.000", DecimalMark.Comma)]
    [InlineData("y;x|1,5;50.548|2;51.074|4;49.000", null)]
    public void The_model_remembers_the_decimal_mark(string training, DecimalMark? given)
    {
        var model = Fit(Read(training, WithX with { DecimalMark = given }));
        var data = ReadNew("x|50.123", model);
        Holds(data.Predictors[0].Lower, [50123]);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_remembered_comma_does_not_make_thousands_of_small_numbers() =>
        Holds(ReadNew("x|2.125", Fit(Read("y;x|1;1,5|2;2,5|4;3", WithX))).Predictors[0].Lower, [2.125]);

    [Theory]
    [InlineData("17.5|18.0*", 17.5, 18, "flag")]
    [InlineData("17.5|-18.0 (p)", 17.5, -18, "flag")]
    [InlineData("0.00G|0.12B", 0, 0.12, "Each B after a number was taken for a flag")]
    [InlineData("0|2.66%", 0, 2.66, "not divided by 100")]
    [InlineData("950|1.2K", 950, 1200, "by 1000.")]
    [InlineData("8.2M|1.1B", 8_200_000, 1_100_000_000, "by 1000000.")]
    [InlineData("\"3,29M\"|\"730,5K\"", 3_290_000, 730_500, "by 1000.")]
    public void Marks_after_numbers_are_read_and_explained(string rows, double first, double second, string said)
    {
        var data = Read($"y|{rows}", Scalars);
        Holds(data.Response!.Lower, [first], [second]);
        Warned(data, said);
    }

    [Theory]
    [InlineData("T", "TableLayout.Replace = 0 for 'T'")]
    [InlineData("trace", "TableLayout.Replace = 0 for 'trace'")]
    [InlineData("<30", "TableLayout.Replace = NUMBER for '<30'")]
    [InlineData("18.0M", "TableLayout.Replace")]
    [InlineData("12%", "TableLayout.Replace")]
    [InlineData("33.5S", "TableLayout.Replace")]
    [InlineData("5+", "TableLayout.Replace")]
    [InlineData("3..4", "interval:")]
    public void A_cell_that_holds_information_is_never_offered_as_a_gap(string cell, string remedy)
    {
        string message = Assert.Throws<IntervalFdaException>(() => Read($"y|17.5|19|{cell}", Scalars)).Message;
        Assert.Contains("row 4", message);
        Assert.Contains(remedy, message);
        Assert.DoesNotContain("TableLayout.Missing", message);
    }

    [Fact]
    public void A_response_of_categories_is_not_offered_as_gaps()
    {
        string message = Assert.Throws<IntervalFdaException>(() => Read("y|NSW|VIC|NSW", Scalars)).Message;
        Assert.Contains("Name a column of numbers", message);
        Assert.DoesNotContain("TableLayout.Missing", message);
    }

    [Fact]
    public void Replaced_marks_are_values_and_the_model_remembers_them()
    {
        var marks = new Dictionary<string, double> { ["T"] = 0, ["<30"] = 15, ["-1"] = 0.025 };
        var data = Read("y,x|1,T|2,t|3,<30|4,-1.0|5,2", WithX with { Replace = marks });
        Holds(data.Predictors[0].Lower, [0], [0], [15], [0.025], [2]);
        Holds(ReadNew("x|<30|T", Fit(data)).Predictors[0].Lower, [15], [0]);
    }

    [Theory]
    [InlineData("[-1.5,2]", "[3.0,4.25]")]
    [InlineData("(-1.5, 2]", "(3, 4.25]")]
    [InlineData("[-1,5; 2]", "[3; 4,25]")]
    [InlineData("[-1.50 : 2.00]", "[3.00 : 4.25]")]
    [InlineData("[-1.5  2.]", "[3. 4.25]")]
    [InlineData("c(-1.5, 2)", "c(3, 4.25)")]
    [InlineData("-1.5+2i", "3+4.25i")]
    [InlineData("(-1.5+2j)", "(3+4.25j)")]
    [InlineData("-1.5..2", "3..4.25")]
    [InlineData("-1.5 to 2", "3 to 4.25")]
    [InlineData("-1.5-2", "3 – 4.25")]
    [InlineData("-1.5,2", "3,4.25")]
    [InlineData("0.25 ± 1.75", "3.625+/-0.625")]
    public void An_interval_may_be_one_cell(string first, string second)
    {
        var y = Read($"y|\"{first}\"|NA|\"{second}\"", Scalars).Response!;
        Holds(y.Lower, [-1.5], [3]);
        Holds(y.Upper, [2], [4.25]);
    }

    [Theory]
    [InlineData("[5, 6]")]
    [InlineData("$5")]
    [InlineData("T")]
    public void A_first_row_without_plain_numbers_is_no_row_of_units(string cell)
    {
        var layout = Scalars with { Id = ["id"], Replace = new Dictionary<string, double> { ["T"] = 5 } };
        Holds(Read($"id,y|a,\"{cell}\"|b,7", layout).Response!.Lower, [5], [7]);
    }

    [Fact]
    public void Limits_in_a_cell_may_be_negative_equal_or_coded()
    {
        var y = Read("y|-5-2i|7|-9999+3i", Scalars with { Missing = ["-9999"] }).Response!;
        Holds(y.Lower, [-5], [7]);
        Holds(y.Upper, [-2], [7]);
    }

    [Fact]
    public void New_intervals_may_come_in_either_form_but_not_as_plain_numbers()
    {
        var ofCells = Fit(Read("y,x|1,1+2i|2,2+5i|4,3+4i", WithX));
        var ofPairs = Fit(Read("y,x_min,x_max|1,1,2|2,2,5|4,3,4", WithX));
        Holds(ReadNew("x_min,x_max|2,3", ofCells).Predictors[0].Upper, [3]);
        Holds(ReadNew("x|2+3i", ofPairs).Predictors[0].Upper, [3]);
        Refused(() => ReadNew("x|2", ofPairs), "'x_min'");
    }

    [Fact]
    public void Pairs_that_could_be_decimals_are_refused_until_an_option_settles_it()
    {
        const string Text = "y;x|73,83;1|39,45;2|79,93;3|20,20;4|5,60;5";
        Refused(() => Read(Text, Scalars), "Response = interval:y for 'y'", "TableLayout.DecimalMark = comma");
        Assert.Equal(73.83, Read(Text, Scalars with { DecimalMark = DecimalMark.Comma }).Response!.Lower[0, 0]);
        var y = Read(Text, Scalars with { Response = "y=interval:y" }).Response!;
        Assert.Equal((73, 83), (y.Lower[0, 0], y.Upper[0, 0]));
        Assert.Empty(Read(Text + "|50,25;6", Scalars).Warnings);
    }

    [Theory]
    [InlineData("x=centre:c,range:r", 73, 83)]
    [InlineData("x=half-range:r,center:c", 68, 88)]
    public void A_centre_takes_a_range_or_a_half_range(string variable, double lower, double upper)
    {
        var data = Read("y,c,r|1,78,10|2,42,6|4,60,0", Scalars with { Predictors = [variable] });
        foreach (var x in new[] { data.Predictors[0], ReadNew("r,c|10,78", Fit(data)).Predictors[0] })
        {
            Assert.Equal((lower, upper), (x.Lower[0, 0], x.Upper[0, 0]));
        }
    }

    [Theory]
    [InlineData("x=centre:c")]
    [InlineData("x=centre:c,r")]
    [InlineData("x=interval:a,b")]
    public void Half_a_form_is_refused(string variable) => Refused(() => TableVariable.Parse(variable), "range:COLUMN");
}
