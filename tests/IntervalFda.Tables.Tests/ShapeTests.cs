namespace IntervalFda.Tables.Tests;

/// <summary>Scalars, ragged curves, and the way from a training table through new curves to their prediction.</summary>
public class ShapeTests
{
    private const string Stations = "id,t,y_min,y_max,x_min,x_max,altitude|a,1,1,2,0,1,10|a,2,3,4,2,4,10|" +
        "b,1,5,6,1,2,250|b,2,7,9,5,6,|c,1,2,3,4,5,70|c,2,4,8,1,7,70";

    private static readonly TableLayout WithX = ByCurve with { Predictors = ["x"] };

    [Fact]
    public void The_example_is_read_as_a_plain_parser_reads_it()
    {
        var expected = Samples.Nyc("train.csv");
        var data = Read(TableSource.FromFile(DataFiles.Nyc("train.csv")),
            new() { Id = ["week"], Time = ["hour"], Response = "humidity", Predictors = ["temperature", "dewpoint"] });
        Same(expected.Response, data.Response);
        Same(expected.Predictors[1], data.Predictors[1]);
        Assert.Equal(expected.Response.Ids, data.Response!.Ids);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Rows_without_times_are_scalars_and_are_numbered_in_the_prediction()
    {
        var data = Read("yMin,yMax,x|1,2,1|3,4,2|5,6,3", Scalars with { Predictors = ["x"] });
        Assert.True(data.Response!.IsScalar);
        Holds(data.Predictors[0].Upper, [1], [2], [3]);
        var model = Fit(data);
        string[][] rows = [.. Predict(model, ReadNew("x|4|NA|0", model)).Select(row => row.Split(','))];
        Assert.Equal(["row", "y_min", "y_max"], rows[0]);
        Assert.Equal(["1", "3"], rows[1..].Select(row => row[0]));
        Assert.Equal(7.5, NumberText.Parse(rows[1][1], DecimalMark.Point), 1e-9);
    }

    [Fact]
    public void Curves_whose_time_was_forgotten_get_a_message_that_says_so()
    {
        var file = TableSource.FromFile(DataFiles.Nyc("test.csv"));
        var layout = new TableLayout { Response = "humidity", Predictors = ["temperature"] };
        Refused(() => Read(file, layout), "seems to hold curves", "TableLayout.Id = week, TableLayout.Time = hour");
        Refused(() => Read(file, layout with { Id = ["week"] }), "seems to hold curves", "TableLayout.Time = hour");
        Refused(() => Read(file, layout with { Time = ["hour"] }), "TableLayout.Id");
        Warned(Read("Year,y|1990,1|1991,4", Scalars), "'Year'", "TableLayout.Time", "TableLayout.Scalar");
        Assert.Equal(936, Read(file, layout with { Scalar = true }).Response!.Count);
    }

    [Fact]
    public void A_variable_with_one_value_a_curve_is_a_scalar()
    {
        var data = Read(Stations, ByCurve with { Predictors = ["x", "altitude"] });
        Assert.Equal([false, true], data.Predictors.Select(x => x.IsScalar));
        Holds(data.Predictors[1].Lower, [10], [250], [70]);
        Holds(data.Predictors[1].Upper, [10], [250], [70]);
        Refused(() => ReadNew(Stations.Replace("4,10", "4,11"), Fit(data)),
            "row 3, column 'altitude'", "changes within");
    }

    [Fact]
    public void A_scalar_response_is_predicted_without_a_time_column()
    {
        var model = Fit(Read(Stations, WithX with { Response = "altitude" }));
        string[] rows = Predict(model, ReadNew(Stations, model));
        Assert.Equal("id,altitude_min,altitude_max", rows[0]);
        Assert.Equal(["a", "b", "c"], rows[1..].Select(row => row[..1]));
    }

    [Fact]
    public void Each_variable_has_the_times_at_which_it_was_observed()
    {
        var data = Read("id,t,y,x|a,1,1,|a,2,2,|a,10,,3|a,20,,4|a,30,,5|b,1,6,|b,2,7,|b,10,,8|b,30,,9", WithX);
        Assert.Equal([1, 2], data.Response!.Grid);
        Assert.Equal([10, 20, 30], data.Predictors[0].Grid);
        Holds(data.Predictors[0].Lower, [3, 4, 5], [8, Gap, 9]);
    }

    [Fact]
    public void Curves_with_times_of_their_own_share_a_grid_that_does_not_grow_with_them()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 6000).Select(n => (Curve: n / 20, Time: (n % 20 + random.NextDouble()) / 20));
        string text = "id,t,y,x|" +
            string.Join('|',
                rows.Select(r => Invariant($"{r.Curve},{r.Time},{r.Curve + 2 * r.Time},{r.Curve - r.Time}")));
        var data = Read(text, WithX);
        var y = data.Response!;
        Assert.Equal(40, y.Grid.Count);
        Warned(data, "'y'", "times of their own, 6000 in all");
        // A straight line is interpolated exactly, but for the step at which it is held level past its ends.
        var errors = Enumerable.Range(0, 300 * 40).Select(n => y.Lower[n / 40, n % 40] - (n / 40 + 2 * y.Grid[n % 40]))
            .Where(error => !double.IsNaN(error)).Select(Math.Abs).Order().ToArray();
        Assert.InRange(errors[errors.Length * 9 / 10], 0, 1e-12);
        Assert.InRange(errors[^1], 0, 2.0 / 40 + 0.01);
        Same(data.Predictors[0], ReadNew(text, Fit(data)).Predictors[0]);
    }

    [Fact]
    public void New_curves_need_only_the_predictors_under_the_names_that_were_fitted()
    {
        var model = Fit(
            Read(Stations.Replace("x_min,x_max", "Low,High"), ByCurve with { Predictors = ["x=Low,High"] }));
        Holds(ReadNew("High,t,Low,id|4,2,3,n|2,1,1,n", model).Predictors[0].Lower, [1, 3]);
        Holds(ReadNew("id,t,x_min,x_max|n,1,1,2|n,2,3,4", model).Predictors[0].Upper, [2, 4]);
        var changes = new TableLayout { Id = ["site"], Predictors = ["x=p,q"] };
        Holds(ReadNew("site,t,p,q,y_min,y_max|n,1,1,2,?!,9|n,2,3,4,8,1", model, changes).Predictors[0].Upper, [2, 4]);
        Refused(() => ReadNew("id,t,p,q|n,1,1,2", model), "no column 'Low'", "Predictors");
        Refused(() => ReadNew("id,t,Low,High|n,2020-01-01,1,2", model), "are dates");
    }

    [Fact]
    public void New_curves_may_have_other_times_but_only_inside_the_domain()
    {
        var model = Fit(Read(Stations, WithX));
        Assert.Equal(3, Predict(model, ReadNew("id,t,x_min,x_max|n,1.25,1,2|n,1.75,3,4", model)).Length);
        Refused(() => ReadNew("id,t,x_min,x_max|n,1,1,2|n,3,3,4", model), "data.csv, row 3", "time 3", "1 to 2");
        Assert.Equal([1, 2], ReadNew("id,t,x_min,x_max|n,1,1,2|n,2,3,4|n,3,,", model).Predictors[0].Grid);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+A1", "'+A1")]
    [InlineData("-x", "'-x")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-12.5", "-12.5")]
    [InlineData("\"a;=1\"", "\"a;=1\"")]
    [InlineData("\"5\"\", b\"", "\"5\"\", b\"")]
    public void Ids_stay_text_in_a_spreadsheet_and_read_back_the_same(string cell, string written)
    {
        var model = Fit(Read(Stations, WithX));
        var data = ReadNew($"id,t,x_min,x_max|{cell},1,1,2|{cell},2,3,4", model);
        string[] rows = Predict(model, data);
        Assert.StartsWith($"{written},1,", rows[1]);
        Assert.Equal(data.Predictors[0].Ids, Read(string.Join('|', rows)).Response!.Ids);
    }
}
