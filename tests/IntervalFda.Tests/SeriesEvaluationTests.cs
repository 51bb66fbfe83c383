namespace IntervalFda.Tests;

/// <summary>Backtests of series from arrays, and predictions of one's own.</summary>
public class SeriesEvaluationTests
{
    private static readonly DateTime First = new(2019, 12, 2);

    private static readonly EvaluationOptions OneStep = new()
    {
        Validation = Validation.Forward(1),
        KeepPredictions = true,
    };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ASeriesThatBeginsLateIsScoredFromItsSecondPeriod()
    {
        var data = Shops(("old", 0, 70), ("new", 51, 70), ("closed", 0, 45));

        var evaluation = Forecasting.Evaluate(data, OneStep, null, Cancellation);

        (string, int)[] expected = [.. Days("old", 35, 70), .. Days("new", 56, 70), .. Days("closed", 35, 45)];
        Assert.All(evaluation.Methods, method => Assert.Equal(
            expected, method.Predictions[0].Rows.Select(row => (row.Key, (row.Time - First).Days))));
        Assert.Contains(evaluation.Warnings, warning => warning.Contains("5 rows that 'dynamic' has no prediction"));
    }

    [Fact]
    public void TheHourAtWhichDailyRowsAreStampedChangesNothing()
    {
        var plain = Shops(("", 0, 70));
        var rows = plain.Response.Rows;
        var stamped = new IntervalSeries(
            "y", [.. rows.Select(x => x.Time.AddHours(17))], [.. rows.Select(x => x.Lower)],
            [.. rows.Select(x => x.Upper)]);
        var own = new IntervalSeries(
            "own", [.. rows.Select(x => x.Time)], [.. rows.Select(x => x.Lower - 1)],
            [.. rows.Select(x => x.Upper + 3)]);
        Dictionary<string, double> Errors(SeriesData data) => Forecasting
            .Evaluate(data, OneStep with { Compare = [new(own)] }, null, Cancellation)
            .Methods.ToDictionary(method => method.Name, method => method.Mean.Mae);

        var errors = Errors(new(stamped));

        Assert.Equal(Errors(plain), errors);
        Assert.Equal(2, errors["own"], 1e-12);
    }

    [Fact]
    public void SeriesTooShortForTheirUsualPeriodAreTestedByAShorterOne()
    {
        double[] values = [.. Enumerable.Range(0, 40).Select(Value)];
        DateTime[] weeks = [.. values.Select((_, n) => new DateTime(2021, 1, 4).AddDays(7 * n))];

        var evaluation = Forecasting.Evaluate(new(new("y", weeks, values, values)), OneStep, null, Cancellation);

        Assert.Equal(weeks.Where(week => week.Month >= 6), evaluation.Baseline.Predictions[0].Rows.Select(x => x.Time));
        Assert.Contains(evaluation.Warnings, warning => warning.Contains("is a month"));
    }

    [Fact]
    public void OwnPredictionsWithoutIdsGoByTheirOrder()
    {
        double[] x = [.. Enumerable.Range(0, 12).Select(Value)], y = [.. x.Select((value, n) => value + n % 3)];
        double[] own = [.. y.Select((value, n) => n < 4 ? double.NaN : value + n)];
        var options = new EvaluationOptions
        {
            Methods = [Method.Crm],
            Validation = Validation.Folds(3),
            Level = null,
            Compare = [new(IntervalCurves.Scalar("own", own, own))],
        };

        var evaluation = IntervalRegression.Evaluate(
            new(IntervalCurves.Scalar("y", y, y), [IntervalCurves.Scalar("x", x, x)]), options, null, Cancellation);

        Assert.Equal(8, evaluation.Rows);
        Assert.Equal(7.5, evaluation.Methods.Single(method => method.Name == "own").Mean.Mae, 1e-12);
    }

    private static double Value(int day) => 10 + day % 7 + Math.Sin(day * day);

    private static IEnumerable<(string Key, int Day)> Days(string key, int from, int to) =>
        Enumerable.Range(from, to - from).Select(day => (key, day));

    private static SeriesData Shops(params (string Key, int From, int To)[] shops)
    {
        var rows = shops.SelectMany(shop => Days(shop.Key, shop.From, shop.To)).ToArray();
        return new(new("y", [.. rows.Select(x => First.AddDays(x.Day))], [.. rows.Select(x => Value(x.Day))],
            [.. rows.Select(x => Value(x.Day) + 2)], [.. rows.Select(x => x.Key)]));
    }
}
