namespace IntervalFda.Tests;

/// <summary>A spread that rests on too few fits says so, or is left out.</summary>
public class SpreadTests
{
    private static readonly Sample Fourier = Samples.Random(1, 60, 30, predictors: 1) with
    {
        Options = new() { Basis = new() { Kind = BasisKind.Fourier, Size = 15 } },
    };

    [Fact]
    public void ADeviationFromAFewKeptFitsIsLeftOutOrCalledRough()
    {
        TermValues Keeping(int keep) => Fourier.Fit(options => options with { Keep = keep }).Slopes[0].Evaluate();
        TermValues few = Keeping(3), some = Keeping(100), all = Keeping(1000);
        Assert.All(few.MonteCarlo!.Deviation.Cast<double>(), value => Assert.True(double.IsNaN(value)));
        Assert.Contains(few.Warnings, warning => warning.Contains("keeps 3 fits, so it is left out"));
        Assert.Contains("keeps 100 fits, so it is rough", Assert.Single(some.Warnings));
        Assert.Empty(all.Warnings);
    }

    [Fact]
    public void TooFewKeptFitsGiveNoInterval()
    {
        var values = Truth.Sample(1, 30, 1).Fit(options => options with { Method = Method.Mcm, Keep = 38 })
            .Slopes[0].Evaluate();
        Assert.True(double.IsNaN(values.MonteCarlo!.Low[0, 0]) && values.MonteCarlo.Deviation[0, 0] > 0);
        Assert.Contains("too few for mc_lo and mc_hi to be a 95% interval, which needs 39", values.Warnings[0]);
    }

    [Fact]
    public void ABootstrapSaysWhichLevelsItCannotReach()
    {
        var slope = Truth.Sample(1, 30, 1).Fit(options => options with { Bootstrap = 19 }).Slopes[0];
        var values = slope.Evaluate(level: 0.99);
        Assert.Contains("simultaneous 99% band needs 99 replicates", Assert.Single(values.Warnings));
        Assert.True(double.IsNaN(values.Simultaneous!.Low[0, 0]) && double.IsFinite(values.Bootstrap!.Low[0, 0]));
        Assert.Empty(slope.Evaluate(level: 0.9).Warnings);
    }
}
