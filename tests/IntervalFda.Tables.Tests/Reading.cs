using System.Text;

namespace IntervalFda.Tables.Tests;

/// <summary>Reads tables written in place, with | for the end of a line.</summary>
internal static class Reading
{
    public const double Gap = double.NaN;

    public static readonly TableLayout ByCurve = new() { Id = ["id"], Time = ["t"], Response = "y" };
    public static readonly TableLayout Scalars = new() { Response = "y" };

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static TableSource Source(byte[] bytes) => TableSource.FromStream(new MemoryStream(bytes), "data.csv");

    public static TableSource Source(string text) => Source(Encoding.UTF8.GetBytes(text.Replace('|', '\n')));

    public static TableData Read(string text, TableLayout? layout = null) => Read(Source(text), layout);

    public static TableData Read(TableSource? source, TableLayout? layout = null) =>
        IntervalTable.Read(source, layout ?? ByCurve, Cancellation);

    public static IntervalModel Fit(TableData data) => IntervalRegression.Fit(
        data.Response!, data.Predictors, new() { Method = Method.Cm }, null, Cancellation);

    public static TableData ReadNew(string text, IntervalModel model, TableLayout? changes = null) =>
        IntervalTable.ReadPredictors(Source(text), model, changes, Cancellation);

    public static string[] Predict(IntervalModel model, TableData data)
    {
        using var writer = new StringWriter();
        IntervalTable.WritePrediction(writer, data, model.Predict(data.Predictors, null, null, null, Cancellation));
        return writer.ToString().TrimEnd('\n').Split('\n');
    }

    /// <summary>Asserts a refusal whose message has all of the parts.</summary>
    public static void Refused(Func<object> read, params string[] parts)
    {
        string message = Assert.ThrowsAny<IntervalFdaException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    /// <summary>Asserts that one warning has all of the parts.</summary>
    public static void Warned(TableData data, params string[] parts) =>
        Assert.Single(data.Warnings, warning => parts.All(warning.Contains));

    public static void Holds(double[,] actual, params double[][] rows) => Assert.Equal(
        rows, Enumerable.Range(0, actual.GetLength(0)).Select(i => actual.Row(i).ToArray()).ToArray());

    public static void Same(IntervalCurves expected, IntervalCurves? actual)
    {
        Assert.Equal(expected.Grid, actual!.Grid);
        Assert.Equal(expected.Lower.Flat().ToArray(), actual.Lower.Flat().ToArray());
        Assert.Equal(expected.Upper.Flat().ToArray(), actual.Upper.Flat().ToArray());
    }
}
