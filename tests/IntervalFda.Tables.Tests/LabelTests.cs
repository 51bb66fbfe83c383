namespace IntervalFda.Tables.Tests;

/// <summary>
/// What the reader knows about each curve beside its numbers: dates, series, groups, lags and levels.
/// </summary>
public class LabelTests
{
    private const string Months = "id,t,y,x,state,zone|" +
        "a,2021-01-01,1,4,NSW,7|a,2021-01-02,2,3,NSW,7|a,2021-02-01,3,1,NSW,7|a,2021-02-02,5,2,,7|" +
        "b,2021-02-01,4,6,ACT,8|b,2021-02-02,7,1,ACT,8|b,2021-03-01,2,2,ACT,8|b,2021-03-02,9,5,ACT,8.0";

    private static readonly string NextYear = Months.Replace("2021", "2022");

    private static readonly TableLayout Monthly = ByCurve with { Period = Period.Month, Predictors = ["x"] };

    [Fact]
    public void Dated_curves_carry_their_period_and_series_without_a_lag()
    {
        var data = Read(Months, Monthly);
        Assert.All([data.Response!, data.Predictors[0]], variable =>
        {
            Assert.Equal([new(2021, 1, 1), new(2021, 2, 1), new(2021, 2, 1), new(2021, 3, 1)], variable.Dates);
            Assert.Equal(["a", "a", "b", "b"], variable.Series);
            Assert.Null(variable.Periods);
            Assert.Null(variable.Groups);
            Assert.Null(variable.Lag);
        });
        Assert.Null(Read("t,y|2021-01-01,1|2021-01-02,2", Monthly with { Id = [], Predictors = [] }).Response!.Series);
        Assert.Null(Read("id,t,y|a,1,1|a,2,2").Response!.Dates);
    }

    [Fact]
    public void A_lagged_predictor_has_the_responses_dates_and_says_whose_past_it_is()
    {
        TableVariable[] predictors = [new("before", "y") { Lag = 1 }, "x", new("earlier", "x") { Lag = 1 }];
        var data = Read(Months, Monthly with { Predictors = predictors });
        Assert.Equal([new("y", 1), null, new("x", 1)], data.Predictors.Select(x => x.Lag));
        Assert.All(data.Predictors, x => Assert.Equal([new(2021, 2, 1), new(2021, 3, 1)], x.Dates));

        var test = IntervalTable.ReadTest(
            Source(NextYear.Replace(",zone", ",other")), data, new() { Response = "y=other" }, Cancellation);
        Assert.Equal(new("y", 1), test.Predictors[0].Lag);
    }

    [Fact]
    public void Groups_come_from_any_column_and_are_optional_in_new_data()
    {
        Assert.Equal(["a", "a", "b", "b"], Read(Months, Monthly with { Group = "id" }).Predictors[0].Groups);
        var data = Read(Months, Monthly with { Group = "state" });
        Assert.Equal(["NSW", "NSW", "ACT", "ACT"], data.Response!.Groups);
        var model = Fit(data);
        Assert.Equal(data.Response.Groups, ReadNew(Months, model).Predictors[0].Groups);
        Assert.Null(ReadNew(Months.Replace("state", "other"), model).Predictors[0].Groups);
    }

    [Fact]
    public void A_group_that_changes_or_is_absent_is_refused()
    {
        var layout = Monthly with { Group = "state" };
        Refused(() => Read(Months.Replace("3,NSW", "3,VIC"), layout), "row 3", "from 'NSW' to 'VIC'", "'a 2021-01'");
        Refused(() => Read(Months.Replace("1,NSW", "1,"), layout), "row 4", "'a 2021-02' has no group");
        Refused(() => Read(Months, layout with { Group = "region" }), "no column 'region'", "Group");
    }

    [Fact]
    public void Words_ids_and_named_numbers_are_factors()
    {
        TableVariable zone = new("zone") { Form = VariableForm.Factor };
        var data = Read(Months, Monthly with { Predictors = ["state", "id", zone] });
        Assert.Equal(["NSW NSW ACT ACT", "a a b b", "7 7 8 8"], data.Predictors.Select(Levels));
        var test = IntervalTable.ReadTest(Source(NextYear.Replace("NSW", "1")), data, null, Cancellation);
        Assert.Equal(["1 1 ACT ACT", "a a b b", "7 7 8 8"], test.Predictors.Select(Levels));
        Assert.Null(Read(Months, Monthly with { Predictors = ["zone"] }).Predictors[0].Levels);
    }

    [Theory]
    [InlineData("TRUE,1|False,2|true,3", "true false true")]
    [InlineData("none,1|,2|low,3|NA,4", "none low")]
    [InlineData("1st,1|2nd,2|Crew,3", "1st 2nd Crew")]
    [InlineData("good,1|average,2|average,3|Total,6", "good average average")]
    public void Levels_are_read_as_people_mean_them(string rows, string levels) =>
        Assert.Equal(levels, Levels(Read($"x,y|{rows}", Scalars with { Predictors = ["x"] }).Predictors[0]));

    [Theory]
    [InlineData("1,2|2,oops|3,4", "row 3")]
    [InlineData("1,T|2,T|3,T|4,0.5", "row 2")]
    [InlineData("1,12 mm|2,3 mm", "row 2")]
    public void Numbers_with_bad_cells_are_no_factor(string rows, string place) =>
        Refused(() => Read($"y,x|{rows}", Scalars with { Predictors = ["x"] }), place, "is not a number");

    [Fact]
    public void Levels_that_look_alike_are_refused_unless_they_are_said_to_be_a_factors()
    {
        const string Text = "x,y|AA,1|Aa,2|AA,1|Aa,2|BB,5";
        Refused(() => Read(Text, Scalars with { Predictors = ["x"] }), "'AA' and 'Aa'", "VariableForm.Factor = x");
        var model = Fit(Read(Text, Scalars with { Predictors = [new("x") { Form = VariableForm.Factor }] }));
        var predicted = model.Predict(ReadNew("x|Aa|bb", model).Predictors, null, null, null, Cancellation);
        Assert.Equal(2, predicted.Curves.Lower[0, 0], 1e-9);
        Assert.Equal(11 / 5.0, predicted.Curves.Lower[1, 0], 1e-9);
    }

    [Fact]
    public void A_new_label_in_another_case_is_its_level_with_a_warning()
    {
        var model = Fit(Read("x,y|Yes,1|No,4|Yes,1|No,4", Scalars with { Predictors = ["x"] }));
        var data = ReadNew("x|YES|Yes", model);
        var predicted = model.Predict(data.Predictors, null, null, null, Cancellation);
        Assert.Equal(1, predicted.Curves.Lower[0, 0], 1e-9);
        Assert.Empty(data.Warnings);
        Assert.Contains("'YES' was taken for 'Yes'", Assert.Single(predicted.Warnings));
    }

    [Fact]
    public void The_whole_column_decides_what_is_a_factor()
    {
        var layout = Scalars with { Predictors = ["x"] };
        string Rows(string row) => string.Concat(Enumerable.Repeat(row, 500));
        Refused(() => Read(
            $"y,x|{Rows("1,T|")}2,0.5", layout), "row 2", "'T' is not a number", "VariableForm.Factor = x");
        Assert.Equal("a", Levels(Read($"y,x|{Rows("1,|")}2,a", layout).Predictors[0]));
    }

    [Fact]
    public void A_factor_that_changes_within_a_curve_is_refused_by_name() => Refused(
        () => Read(Months.Replace("3,NSW", "3,VIC"), Monthly with { Predictors = ["state"] }),
        "row 3", "the factor 'state' changes", "'a 2021-01'");

    [Fact]
    public void A_series_own_factor_and_group_hold_for_its_forecast()
    {
        var layout = Monthly with { Predictors = [new("y") { Lag = 1 }, "state"], Group = "zone" };
        var state = ReadNew(Months, Fit(Read(Months, layout))).Predictors[1];
        Assert.Equal(["a 2021-02", "a 2021-03", "b 2021-03", "b 2021-04"], state.Ids);
        Assert.Equal("NSW NSW ACT ACT", Levels(state));
        Assert.Equal(["7", "7", "8", "8"], state.Groups);
    }

    [Fact]
    public void A_saved_factor_is_read_at_times_beyond_its_count_of_levels()
    {
        const string Text = "id,t,y,site|a,5,1,p|a,6,2,p|b,5,3,q|b,6,5,q|c,5,2,p|c,6,1,p";
        var model = Reloaded.Of(Fit(Read(Text, ByCurve with { Predictors = ["site"] })));
        Assert.Equal("p q p", Levels(ReadNew(Text, model).Predictors[0]));
    }

    [Fact]
    public void Test_curves_overlap_only_with_the_same_ids_and_values()
    {
        TableData Test(string training, string test, TableLayout layout) =>
            IntervalTable.ReadTest(Source(test), Read(training, layout), null, Cancellation);
        const string Text = "id,t,y|a,1,1|a,2,2|b,1,3|b,2,4", Rows = "y|1|2|3|4";
        Refused(() => Test(Text, Text, ByCurve), "Every curve", "none is held out");
        var partly = Test(Text, Text.Replace("4", "5"), ByCurve);
        Warned(partly, "left out 1 curve of the training data: 'a'.");
        Assert.Equal(["b"], partly.Response!.Ids);
        Assert.Empty(Test(Text, "id,t,y|a,1,3|a,2,4", ByCurve).Warnings);
        Refused(() => Test(Rows, Rows, Scalars), "Every observation");
        Assert.Empty(Test(Rows, "y|1|7|8|9", Scalars).Warnings);
    }

    [Fact]
    public void An_endless_line_on_a_pipe_is_refused_at_the_limit()
    {
        using var pipe = new EndlessLine();
        Refused(() => Read(TableSource.FromStream(pipe, "standard input")), "row 1", "16 MB");
        Assert.InRange(pipe.Given, 16 << 20, 17 << 20);
    }

    private static string Levels(IntervalCurves factor) =>
        string.Join(' ', factor.Lower.Cast<double>().Select(index => factor.Levels![(int)index]));

    private sealed class EndlessLine : MemoryStream
    {
        public long Given { get; private set; }

        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer)
        {
            buffer.Fill((byte)'1');
            Given += buffer.Length;
            return Given < 1L << 28 ? buffer.Length : 0;
        }
    }
}
