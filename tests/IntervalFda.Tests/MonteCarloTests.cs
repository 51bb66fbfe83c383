using MathNet.Numerics.Statistics;

namespace IntervalFda.Tests;

/// <summary>MCM's account of its own spread and error, as the plain average of its fits.</summary>
public class MonteCarloTests
{
    private static readonly Sample Nyc = Samples.Nyc("train.csv"),
        Train = Nyc with { Options = Nyc.Options with { Fast = false } };

    [Fact]
    public void TheSpreadOfASlopeHasItsClosedForm()
    {
        // With x exact, the slope is Σ (x − x̄) y / Σ (x − x̄)², and each y has variance width² / 12.
        double[] x = [1, 2, 4, 5, 8], widths = [1, 3, 2, 4, 1];
        var sample = new Sample(
            IntervalCurves.Scalar("y", x, [.. x.Zip(widths, (a, b) => a + b)]), [IntervalCurves.Scalar("x", x, x)],
            new() { Fast = false, Resamples = 400_000, Keep = 0 });
        double expected = Math.Sqrt(x.Zip(widths, (a, w) => (a - 4) * (a - 4) * w * w / 12).Sum()) / 30;
        Assert.Equal(expected, sample.Fit().Slopes[0].Evaluate().MonteCarlo!.Deviation[0, 0], 0.005 * expected);
    }

    [Fact]
    public void TheStreamedSpreadOfASurfaceIsThatOfSingleFits()
    {
        double[] s = [3.5], t = [17.25];
        var sample = Train.Subset(Enumerable.Range(0, 60));
        double[] singles = [.. Enumerable.Range(1, 500).Select(seed => sample
            .Fit(options => options with { Resamples = 1, Seed = (ulong)seed })
            .Slopes[1].Evaluate(s, t).Estimate[0, 0])];
        double deviation = singles.StandardDeviation();
        var spread = sample.Fit(options => options with { Resamples = 20_000 })
            .Slopes[1].Evaluate(s, t, 0.8).MonteCarlo!;
        // Three standard errors of 500 values: 1 / √1000 of σ for the deviation, and 0.076 σ for these quantiles.
        Assert.Equal(deviation, spread.Deviation[0, 0], 0.095 * deviation);
        Assert.Equal(singles.Quantile(0.1), spread.Low[0, 0], 0.23 * deviation);
        Assert.Equal(singles.Quantile(0.9), spread.High[0, 0], 0.23 * deviation);
    }

    [Fact]
    public void TheStatedErrorIsTheSpreadOverSeeds()
    {
        IntervalModel[] models = [.. Enumerable.Range(1, 30).Select(seed =>
            Train.Fit(options => options with { Resamples = 200, Seed = (ulong)seed }))];
        double[][] curves =
            [.. models.Select(model => (double[])[.. model.Fitted.Lower.Flat(), .. model.Fitted.Upper.Flat()])];
        double actual = Math.Sqrt(
            Enumerable.Range(0, curves[0].Length).Average(n => curves.Select(c => c[n]).Variance()));
        Assert.Equal(actual, models.Average(model => model.MonteCarlo!.Error), 0.08 * actual);
    }

    [Fact]
    public void AToleranceStopsSoonAfterItIsMetOnAnyThreadCount()
    {
        IntervalModel Fit(int threads) =>
            Train.Fit(options => options with { Tolerance = 0.002, Backend = Backend.Cpu(threads) });
        var model = Fit(1);
        Assert.InRange(model.MonteCarlo!.RelativeError, 0.0018, 0.002);
        Assert.Empty(model.Warnings);
        Assert.Equal(model.MonteCarlo.Resamples, Fit(3).MonteCarlo!.Resamples);
        Close.To(
            Train.Fit(options => options with { Resamples = model.MonteCarlo.Resamples }).Fitted, model.Fitted, 1e-10);
    }

    [Fact]
    public void AToleranceOutOfReachGetsAWarning()
    {
        var model = Train.Fit(options => options with { Tolerance = 1e-4, Resamples = 3000 });
        Assert.Equal(3000, model.MonteCarlo!.Resamples);
        Assert.Contains("above the tolerance", Assert.Single(model.Warnings));
    }

    [Fact]
    public void TheMeanUsesEveryFitHoweverFewAreKept()
    {
        var few = Train.Fit(options => options with { Keep = 10 });
        Assert.Equal((1000, 10), (few.MonteCarlo!.Resamples, few.MonteCarlo.Kept));
        Close.To(Train.Fit().Fitted, few.Fitted, 0);
        var error = Assert.Throws<IntervalFdaException>(
            () => Train.PredictWith(few, 0.95, new() { Bands = BandKind.Mcm }));
        Assert.Contains("FitOptions.Keep", error.Message);
    }
}
