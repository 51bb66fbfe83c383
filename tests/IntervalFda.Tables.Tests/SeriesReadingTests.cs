namespace IntervalFda.Tables.Tests;

public class SeriesReadingTests
{
    private static readonly TableLayout Dated = new() { Id = ["id"], Time = ["t"], Response = "y" };

    [Fact]
    public void A_table_gives_its_rows_by_series_and_each_predictor_its_role()
    {
        const string Text = "id,t,y_min,y_max,close,kind|b,2020-02-29,3,4,3.5,work|a,2020-03-01,,,,rest|" +
            "a,2020-02-29,5,8,6,work|b,2020-02-28,1,2,1.5,work|";
        var layout = Dated with { Predictors = [new("close") { Lag = 1 }, "kind"] };

        var data = IntervalTable.ReadSeries(Source(Text), layout, Cancellation);

        SeriesRow[] expected =
        [
            new("b", new(2020, 2, 28), 1, 2), new("b", new(2020, 2, 29), 3, 4),
            new("a", new(2020, 2, 29), 5, 8), new("a", new(2020, 3, 1), Gap, Gap),
        ];
        Assert.Equal(expected, data.Response.Rows);
        Assert.Equal([1.5, 3.5, 6, Gap], Assert.Single(data.Past).Rows.Select(row => row.Lower));
        var kind = Assert.Single(data.Predictors);
        Assert.Equal(["work", "work", "work", "rest"], kind.Rows.Select(row => kind.Levels![(int)row.Lower]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Series_and_curves_of_one_table_give_one_forecast(bool fitsSeries)
    {
        string text = "id,t,low,high|" + string.Concat(
            from id in Enumerable.Range(1, 2)
            from day in Enumerable.Range(0, 200)
            let low = id + Math.Sin(day * day * id) + Math.Sin(day / 9.0)
            select Invariant($"s{id},{new DateOnly(2020, 1, 1).AddDays(day):O},{low},{low + 2 + Math.Cos(day)}|"));
        var layout = Dated with { Response = "y=low,high", Period = Period.Week };
        var byCurves = Fit(Read(text, layout with { Predictors = [new("y") { Lag = 1 }] }));
        var series = IntervalTable.ReadSeries(Source(text), layout, Cancellation);
        var model = fitsSeries ? Forecasting.FitRegression(series, new() { Method = Method.Cm }, null, Cancellation) : byCurves;

        var history = IntervalTable.ReadHistory(Source(text), byCurves, 2, null, Cancellation);
        var curves = byCurves.Forecast(
            history.Predictors, history.Steps, null, new() { Observed = history.Response }, Cancellation);
        var later = IntervalTable.ReadNewSeries(Source(text), model, null, Cancellation);
        var rows = model.ForecastSeries(later, 2, null, null, Cancellation).Rows;

        Assert.Equal(2 * 15, rows.Count);
        Assert.Equal(curves.Curves.Upper.Cast<double>().Where(double.IsFinite), rows.Select(row => row.Upper));
    }

    [Fact]
    public void AModelOfArraysReadsLaterRowsByItsVariablesNames()
    {
        DateTime[] days = [.. Enumerable.Range(0, 56).Select(day => new DateTime(2024, 1, 1).AddDays(day))];
        double[] values = [.. days.Select(day => day.Day % 2 * 10.0)];
        var parity = IntervalSeries.Factor("parity", days, [.. days.Select(day => $"{day.Day % 2}")]);
        var series = new SeriesData(new("y", days, values, values)) { Predictors = [parity], Period = Period.Day };
        var model = Forecasting.Fit(series, cancellation: Cancellation);

        var source = Source("Day,y,parity\n2024-02-26,0,0\n2024-02-27,,1\n");
        var rows = IntervalTable.ReadRows(source, model, new() { Time = ["day"] }, Cancellation);
        var forecast = model.Forecast(rows, cancellation: Cancellation);
        using var csv = new StringWriter();
        IntervalTable.WriteForecast(csv, model, rows, forecast);
        Assert.Equal(10, Assert.Single(forecast.Rows).Upper, 0.5);
        Assert.StartsWith("Day,origin,step,y_min,y_max\n2024-02-27,2024-02-26,1,", csv.ToString());
    }
}
