using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>The rank rule drops no real effect without saying so.</summary>
public class RankTests
{
    [Theory]
    [InlineData(Method.Bcrm)]
    [InlineData(Method.Crm)]
    public void NarrowIntervalsKeepTheEffectOfTheirWidths(Method method)
    {
        var random = new Random(1);
        double[] centre = [.. Normal.Samples(random, 0, 1e5).Take(200)];
        double[] half = Array.ConvertAll(centre, _ => 1 + random.NextDouble());
        var x = IntervalCurves.Scalar(
            "x", [.. centre.Zip(half, (c, h) => c - h)], [.. centre.Zip(half, (c, h) => c + h)]);
        var y = IntervalCurves.Scalar("y", [.. half.Select(h => -5 * h)], [.. half.Select(h => 5 * h)]);
        var model = new Sample(y, [x, Samples.Noise(random, "wide", 200, [0])], new()).Fit(method);
        var slope = model.Slopes.Single(term =>
            term is { Response: IntervalPart.HalfRange, Input: IntervalPart.HalfRange, Predictor.Name: "x" });
        Assert.Equal(5, slope.Evaluate().Estimate[0, 0], 1e-8);
        Assert.Equal(model.Equations[1].Columns, model.Rank);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData(Method.Crm, "rank 1 of 4")]
    [InlineData(Method.Mcm, "rank 1 of 4")]
    [InlineData(Method.Additive, "may miss real effects")]
    public void ACurveInTheWrongUnitIsNamed(Method method, string harm)
    {
        var sample = Truth.Sample(1, 60, noise: 0.1);
        var x = sample.Predictors[0];
        double Unit(int i) => i == 7 ? 1e6 : 1;
        var slipped = x.Change((i, j) => Unit(i) * x.Lower[i, j], (i, j) => Unit(i) * x.Lower[i, j] + 1);
        var warnings = (sample with { Predictors = [slipped] }).Fit(method).Warnings;
        Assert.Matches($"{harm}.* 'x' is up to .* in curve '8' .* Check its unit", string.Concat(warnings));
    }

    [Fact]
    public void CollinearPredictorsAreNamedAndBystandersAreNot()
    {
        double[] year = [.. Enumerable.Range(0, 200).Select(i => 2020 + i / 199.0)];
        static IntervalCurves Plain(string name, IEnumerable<double> values) =>
            IntervalCurves.Scalar(name, [.. values], [.. values]);
        IntervalCurves[] predictors =
            [Samples.Noise(new Random(1), "other", 200, [0]), Plain("t", year), Plain("t2", year.Select(t => t * t))];
        var sample = new Sample(Plain("y", year.Select(t => Math.Pow(t - 2020.5, 2))), predictors, new());
        Assert.Contains("effects: 't', 't2' are all but collinear", Assert.Single(sample.Fit(Method.Crm).Warnings));
    }

    [Fact]
    public void CurvesThatAreSimplerThanTheirBasisAreNamed()
    {
        var cubics = Truth.Sample(1, 60, noise: 0.1);
        var model = cubics.Fit(options => options with { Basis = new() { Size = 8 } });
        Assert.Contains("only 4 of their 8 directions. Lower the basis size (--basis-size x=4)", model.Warnings[0]);
    }

    [Theory]
    [InlineData("few curves")]
    [InlineData("constant width")]
    [InlineData("zero width")]
    public void OrdinaryCausesGetNoWord(string shape)
    {
        var model = Samples.Awkward(shape).Fit(Method.Crm);
        Assert.True(model.Rank < model.Equations[0].Columns);
        Assert.DoesNotContain(model.Warnings, warning => warning.Contains("has rank"));
    }

    [Theory]
    [InlineData("constant width")]
    [InlineData("zero width")]
    public void HalfRangesThatDoNotVaryHaveSlopesOfExactlyZero(string shape)
    {
        var sample = Samples.Awkward(shape);
        var model = (sample with { Predictors = [sample.Predictors[2], sample.Predictors[0]] })
            .Fit(options => options with { Method = Method.Bcrm, Basis = new() { Size = 3 }, Bootstrap = 39 });
        foreach (var slope in model.Slopes)
        {
            bool isVoid = slope is { Predictor.Name: "z", Input: IntervalPart.HalfRange };
            Assert.Equal(isVoid, slope.IsZero);
            Assert.Equal(isVoid, slope.Evaluate().Bootstrap!.High.Cast<double>().All(edge => edge == 0));
        }
    }
}
