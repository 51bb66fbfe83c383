using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>A band belongs to the prediction that is delivered.</summary>
public class DeliveredBandTests
{
    [Theory]
    [InlineData(Method.Cm, false)]
    [InlineData(Method.Cm, true)]
    [InlineData(Method.Mcm, false)]
    public void WhereLimitsCrossBandsFollowTheSwappedOnes(Method method, bool simultaneous)
    {
        // y = −x, so every prediction crosses, and after the swap only noise of deviation 0.2 is left.
        static Sample Falling(int seed)
        {
            var random = new Random(seed);
            double[] low = [.. Normal.Samples(random, 0, 30).Take(2000)];
            double[] high = Array.ConvertAll(low, value => value + 2 + 2 * random.NextDouble());
            double[] Noisy(double[] x) => Array.ConvertAll(x, value => Normal.Sample(random, -value, 0.2));
            return new(
                IntervalCurves.Scalar("y", Noisy(high), Noisy(low)), [IntervalCurves.Scalar("x", low, high)], new());
        }

        var model = Reloaded.Of(Falling(1).Fit(method));
        var test = Falling(2);
        var kind = method == Method.Mcm ? BandKind.Mcm : BandKind.Conformal;
        var prediction = test.PredictWith(model, 0.95, new() { Bands = kind, Simultaneous = simultaneous });
        Assert.Equal(2000, prediction.Swapped);
        var observed = test.Response.Values;
        var score = Score.Of([0], observed, prediction.Curves.Values, observed, prediction.Edges);
        // 95% of one normal is within 1.96 deviations, and of two at once within 2.24.
        double width = 2 * 0.2 * (simultaneous ? 2.24 : 1.96);
        foreach (var errors in new[] { score.Lower, score.Upper })
        {
            Assert.Equal(width, errors.Width, 0.08 * width);
            Assert.Equal(simultaneous ? 0.975 : 0.95, errors.Coverage, 0.02);
        }
    }

    [Fact]
    public void ALimitThatIsMostlyZeroDoesNotWidenTheOthersSimultaneousBand()
    {
        static Sample Rain(int seed, int curves)
        {
            var random = new Random(seed);
            var upper = Arrays.Create(curves, 12, (_, _) => Normal.Sample(random, 10, 1));
            var lower = Arrays.Create(curves, 12, (_, _) => random.NextDouble() < 0.02 ? random.NextDouble() : 0);
            var x = Samples.Noise(random, "x", curves, [0]);
            return new(new("y", Samples.Grid(12), lower, upper), [x], new() { Basis = new() { Size = 6 } });
        }

        (double Width, double Coverage)[] runs = [.. Enumerable.Range(1, 500).Select(seed =>
        {
            var test = Rain(seed + 1000, 100);
            var bands = test.PredictWith(Rain(seed, 59).Fit(Method.Flm), 0.9, new() { Simultaneous = true }).Edges!;
            bool Holds(int side, int i) => Enumerable.Range(0, 12).All(j =>
                bands[side].Low[i, j] <= test.Response.Values[side][i, j] &&
                test.Response.Values[side][i, j] <= bands[side].High[i, j]);
            double width = bands.Upper.High.Minus(bands.Upper.Low).Cast<double>().Average();
            return (width, Enumerable.Range(0, 100).Count(i => Holds(0, i) && Holds(1, i)) / 100.0);
        })];
        // Twelve standard normals are all within ±2.86 in 95% of curves.
        Assert.InRange(runs.Average(run => run.Width), 2 * 2.86, 1.2 * 2 * 2.86);
        Assert.InRange(runs.Average(run => run.Coverage), 0.89, 0.95);
    }

    [Fact]
    public void GapsThatTrainingHadTooKeepTheirBands()
    {
        // Months on a grid of 31 days, of which a market is open on 22 or fewer.
        var random = new Random(1);
        IntervalCurves Months(string name)
        {
            var lower = Arrays.Create(48, 31, (i, j) => (i + j) % 7 < 5 ? random.NextDouble() : double.NaN);
            return new(name, [.. Enumerable.Range(1, 31).Select(day => 1.0 * day)], lower, lower.Map(x => x + 1));
        }

        var all = new Sample(Months("y"), [Months("x")], new() { Method = Method.Cm });
        Assert.Equal(0, Gaps.Count(all.PredictWith(Reloaded.Of(all.Fit()), 0.9).LowerBand!.Lower));
    }

    [Fact]
    public void ACurveWithManyGapsGetsNoBands()
    {
        var (train, whole) = (Truth.Sample(1, 40, noise: 0.1), Truth.Sample(2, 5, noise: 0.1));
        var x = whole.Predictors[0];
        double Lower(int i, int j) => (i == 3 && j > 5) || (i, j) == (1, 7) ? double.NaN : x.Lower[i, j];
        var gappy = whole with { Predictors = [x.Change(Lower, (i, j) => x.Upper[i, j]).Validate()] };
        const string Said = "There are no bands for 1 curve ('4')";
        var prediction = gappy.PredictWith(train.Fit(), 0.9);
        Assert.Contains(prediction.Warnings, warning => warning.Contains(Said));
        Assert.Equal((0, 15), (Gaps.Count(prediction.Curves.Upper), Gaps.Count(prediction.UpperBand!.Upper)));
        Assert.Equal([3], Gaps.CurvesWithGaps(prediction.LowerBand!.Lower));

        var options = new EvaluationOptions
        {
            Fit = train.Options,
            Validation = Validation.Test(new(gappy.Response, gappy.Predictors)),
        };
        var evaluation = IntervalRegression.Evaluate(
            new(train.Response, train.Predictors), options, null, TestContext.Current.CancellationToken);
        Assert.Single(evaluation.Warnings, warning => warning.Contains(Said));
        Assert.InRange(evaluation.Listed[0].Mean.Lower.Width, 0.1, 2);
    }
}
