using IntervalFda.Forecasts;
using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

public class ForecastTests
{
    private static readonly Sample Walk = Series.Autoregressive(1, 1500, 1);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Method.Additive, 0)]
    [InlineData(Method.Additive, 3)]
    [InlineData(Method.Crm, 1)]
    public void AWalksBandsWidenAsTheRootOfTheDaysAhead(Method method, int daysSeen)
    {
        var model = Walk.Subset(Enumerable.Range(0, 1400)).Fit(method);
        var ahead = Walk.Subset([1400, 1401, 1402]);
        var y = ahead.Response;
        // Nothing after the origin may be used, so it is poisoned.
        var past = ahead.Predictors[0].Values.Select(x => Arrays.Create(3, 5, (i, j) => i == 0 ? x[i, j] : double.NaN));
        var seen = y.Values.Select(x => Arrays.Create(3, 5, (i, j) => i == 0 && j < daysSeen ? x[i, j] : double.NaN));
        var options = new PredictOptions { Bands = BandKind.Conformal, Observed = y.With(y.Times, seen) };
        int?[] steps = daysSeen == 0 ? [1, 2, 3] : [0, 1, 2];
        var forecast = model.Forecast(
            [ahead.Predictors[0].With(y.Times, past)], steps, [0.8, 0.95], options, Cancellation);

        double origin = daysSeen == 0 ? past.Lower[0, 4] : y.Lower[0, daysSeen - 1];
        for (int day = 0; day < 15; day++)
        {
            var (i, j) = Math.DivRem(day, 5);
            double deviation = Math.Sqrt(day + 1 - daysSeen);
            if (day < daysSeen)
            {
                Assert.True(double.IsNaN(forecast.Curves.Lower[i, j]));
                continue;
            }
            Assert.Equal(origin, forecast.Curves.Lower[i, j], 0.3 * deviation);
            foreach (var (band, normal) in forecast.Bands.Zip([1.282, 1.96]))
            {
                Assert.Equal(normal, (band.Lower.Upper[i, j] - band.Lower.Lower[i, j]) / 2 / deviation, 0.12 * normal);
            }
        }
    }

    /// <summary>Thirty months of 21 days give noisy slopes, which a jump of 100 deviations would magnify.</summary>
    [Theory]
    [InlineData(1, 100, 1)]
    [InlineData(0.5, 0, 40)]
    public void AJumpInABegunPeriodStaysOnlyInAWalk(double persistence, double left, double tolerance)
    {
        double Left(int seed)
        {
            var random = new Random(seed);
            var errors = new double[30, 21];
            for (int n = 0; n < errors.Length; n++)
            {
                var (i, j) = Math.DivRem(n, 21);
                errors[i, j] = (j == 0 ? 0 : persistence * errors[i, j - 1]) + Normal.Sample(random, 0, 1);
            }
            var predicted = Limits.Of(_ => new double[1, 21]);
            Completion.Of(new(errors, errors))
                .Apply(predicted, Limits.Of(_ => Arrays.Create(1, 21, (_, _) => 100.0)), curve: 0, seen: 3);
            return predicted.Lower[0, 20];
        }

        int right = Enumerable.Range(1, 20).Count(seed => Math.Abs(Left(seed) - left) < tolerance);
        Assert.InRange(right, 18, 20);
    }

    [Fact]
    public void ALongLagOverHolesHasBandsAndALongerHorizonChangesNoEarlierOne()
    {
        const int Far = 12;
        int[] rows = [.. Enumerable.Range(Far, 1200)];
        var (recent, early) = (Walk.Subset(rows), Walk.Response.Subset([.. rows.Select(row => row - Far)]));
        var all = recent.With(new("early", early.Grid, early.Lower, early.Upper) { Lag = new("y", Far) });
        // No twelve weeks in a row are there.
        var model = all.Subset(Enumerable.Range(0, 1100).Where(i => i % 10 != 0)).Fit(Method.Crm);
        IntervalCurves Band(int horizon) => model.Forecast(
            all.Subset(Enumerable.Range(1100, horizon)).Predictors, [.. Enumerable.Range(1, horizon).Cast<int?>()],
            [0.95], new() { Bands = BandKind.Conformal }, Cancellation).Bands[0].Lower;

        var (near, far) = (Band(2), Band(4));
        Assert.Equal(1.96 * Math.Sqrt(10), (near.Upper[1, 4] - near.Lower[1, 4]) / 2, 0.7);
        Close.To(near.Upper, far.Upper.Rows([0, 1]), 1e-12);
    }

    [Fact]
    public void AnEvaluationChecksAHorizonAgainstWhatWasKnownThen()
    {
        var options = new EvaluationOptions
        {
            Methods = [Method.Additive],
            Validation = Validation.Forward(2),
            Horizon = 3,
            Level = 0.9,
        };
        var data = new IntervalData(Walk.Response, Walk.Predictors) { Previous = Walk.Predictors[0] };
        var evaluation = IntervalRegression.Evaluate(data, options, null, Cancellation);
        // The days of the third week are 11 to 15 steps from the origin.
        Assert.Equal(13, evaluation.Listed[0].Mean.Mse, 2.0);
        Assert.Equal(13, evaluation.Methods.Single(method => method.Name == "last").Mean.Mse, 2.0);
        Assert.InRange(evaluation.Listed[0].Mean.Lower.Coverage, 0.86, 0.94);

        var other = new IntervalCurves("x", Walk.Response.Grid, Walk.Predictors[0].Lower, Walk.Predictors[0].Upper)
        {
            Lag = new("x", 1),
        };
        var error = Assert.Throws<InvalidOptionException>(
            () => IntervalRegression.Evaluate(data with { Predictors = [other] }, options, null, Cancellation));
        Assert.Contains("'x' is not known 3 periods ahead", error.Message);
    }

    [Fact]
    public void BoundsCutPredictionsAndBandsAndNothingElse()
    {
        var sample = Truth.Sample(1, 40, 1);
        var free = sample.PredictWith(sample.Fit(), 0.9);
        var bounded = sample.PredictWith(sample.Fit(), 0.9, new() { Bounds = (0, 2) });
        Close.To(free.Curves.Map(value => Math.Clamp(value, 0, 2)), bounded.Curves, 0);
        Close.To(free.UpperBand!.Map(value => Math.Clamp(value, 0, 2)), bounded.UpperBand!, 0);
        Assert.Contains("past the bounds", Assert.Single(bounded.Warnings));
    }
}
