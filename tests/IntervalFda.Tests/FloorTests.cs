namespace IntervalFda.Tests;

/// <summary>A response that reaches 0 and never passes it is not predicted to pass it.</summary>
public class FloorTests
{
    private static readonly PredictOptions Unbounded =
        new() { Bounds = (double.NegativeInfinity, double.PositiveInfinity) };

    [Theory]
    [InlineData(Method.Crm, 1)]
    [InlineData(Method.Mcm, 1)]
    [InlineData(Method.Additive, 1)]
    [InlineData(Method.Crm, -1)]
    public void PredictionsBandsAndFitsStopAtZero(Method method, int sign)
    {
        var sample = Rain(sign, offset: 0);
        var model = sample.Fit(method);
        double[] Values(PredictOptions? options)
        {
            var made = sample.PredictWith(model, 0.9, options);
            IntervalCurves[] parts = [made.Curves, made.LowerBand!, made.UpperBand!];
            return [.. parts.SelectMany(part => part.Lower.Cast<double>().Concat(part.Upper.Cast<double>()))];
        }

        double[] free = Values(Unbounded);
        Assert.Contains(free, value => sign * value < 0);
        Assert.Equal(free.Select(value => sign * value < 0 ? 0 : value), Values(null));
        Assert.DoesNotContain(model.Fitted.Lower.Cast<double>(), value => sign * value < 0);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.01)]
    public void AResponseThatMissesOrPassesZeroHasNoBound(double offset)
    {
        var sample = Rain(1, offset);
        var model = sample.Fit();
        Assert.Equal(sample.PredictWith(model, null, Unbounded).Curves.Lower, sample.PredictWith(model).Curves.Lower);
    }

    [Fact]
    public void NewValuesPastZeroEndTheBoundUnlessItWasGiven()
    {
        var sample = Rain(1, offset: 0);
        var model = sample.Fit();
        var below = new PredictOptions { Observed = Rain(1, offset: -2).Response };
        var free = sample.PredictWith(model, null, Unbounded);
        Assert.Equal(free.Curves.Lower, sample.PredictWith(model, null, below).Curves.Lower);
        var cut = sample.PredictWith(model, null, below with { Bounds = (0, 100) });
        Assert.Matches("'y' runs from -2 .* past the bounds", Assert.Single(cut.Warnings));
    }

    [Fact]
    public void AnEvaluationStopsAtZeroToo()
    {
        var counts = Series.Autoregressive(1, 120, 0.5, null, (week, level) => week % 52 < 20 ? Math.Abs(level) : 0);
        double[] Lowest((double, double)? bounds)
        {
            var options = new EvaluationOptions
            {
                Methods = [Method.Crm],
                Validation = Validation.Forward(1),
                Bounds = bounds,
                KeepPredictions = true,
            };
            var evaluation = IntervalRegression.Evaluate(
                new(counts.Response, counts.Predictors), options, null, TestContext.Current.CancellationToken);
            var (crm, seasonal) = (evaluation.Listed[0].Predictions[0], evaluation.Listed[^1].Predictions[0]);
            return [.. new[] { crm.LowerBand!, seasonal.Curves }.Select(curves => curves.Values.Range().Least)];
        }

        Assert.All(Lowest(Unbounded.Bounds), least => Assert.True(least < 0));
        Assert.Equal([0, 0], Lowest(null));
    }

    [Fact]
    public void ForecastsOfASavedModelStopAtZero()
    {
        var counts = Series.Autoregressive(1, 60, 0.5, null, (_, level) => Math.Max(0, level));
        using var file = new MemoryStream();
        counts.Fit(Method.Crm).Save(file);
        var model = IntervalModel.Load(new MemoryStream(file.ToArray()));
        int?[] steps = [.. new int?[59], 1];
        double Lowest(PredictOptions options) => model
            .Forecast(counts.Predictors, steps, [0.9], options, TestContext.Current.CancellationToken)
            .Bands[0].Lower.Lower.Cast<double>().Min();
        Assert.True(Lowest(Unbounded) < 0);
        Assert.Equal(0, Lowest(new()));
    }

    private static Sample Rain(int sign, double offset)
    {
        var x = Samples.Noise(new Random(1), "x", 60, Samples.Grid(4));
        double Fallen(double value) => sign * Math.Max(0, value - 11) + offset;
        var (dry, wet) = (x.Lower.Map(Fallen), x.Upper.Map(Fallen));
        return new(new("y", x.Grid, sign > 0 ? dry : wet, sign > 0 ? wet : dry), [x], new() { Method = Method.Crm });
    }
}
