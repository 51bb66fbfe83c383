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

    [Fact]
    public void AGiantCurveDoesNotDrownTheOthers()
    {
        var sample = Truth.Sample(1, 60, noise: 0);
        var (x, y) = (sample.Predictors[0], sample.Response);
        double Size(int i) => i == 7 ? 1e5 : 1;
        double Y(int i, int j) => Size(i) * (y.Lower[i, j] + 0.5 - Truth.Intercept(y.Grid[j]));
        double X(int i, int j) => Size(i) * (x.Lower[i, j] + 0.1);
        var model = new Sample(y.Change(Y, Y), [x.Change(X, X)], sample.Options with { AnyScale = true }).Fit();
        Assert.InRange(Truth.Error(model), 0, 1e-4);
    }

    [Theory]
    [InlineData(Method.Flm, Estimator.LeastSquares)]
    [InlineData(Method.Cm, Estimator.LeastSquares)]
    [InlineData(Method.Crm, Estimator.LeastSquares)]
    [InlineData(Method.Crm, Estimator.Pcr)]
    [InlineData(Method.Crm, Estimator.Pls)]
    [InlineData(Method.Crm, Estimator.Robust)]
    [InlineData(Method.Ccrm, Estimator.LeastSquares)]
    [InlineData(Method.Bcrm, Estimator.LeastSquares)]
    [InlineData(Method.Mcm, Estimator.LeastSquares)]
    [InlineData(Method.Auto, Estimator.LeastSquares)]
    public void AYearBesideItsSquareIsSolvedInFull(Method method, Estimator estimator)
    {
        var sample = Powers(years: 1, degree: 2);
        var model = sample.Fit(options => options with { Method = method, Estimator = estimator });
        Close.To(sample.Response.Lower, sample.PredictWith(model).Curves.Lower, 1e-5);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void ACurveBesideItsSquareIsSolvedInFull()
    {
        var noise = Samples.Noise(new Random(1), "x", 100, Samples.Grid(4));
        var x = noise.Change((i, j) => 1e4 + noise.Lower[i, j], (i, j) => 1e4 + noise.Lower[i, j]);
        IntervalCurves Square(string name, double origin) => x.Change(
            (i, j) => Math.Pow(x.Lower[i, j] - origin, 2), (i, j) => Math.Pow(x.Lower[i, j] - origin, 2), name);
        var sample = new Sample(Square("y", 1e4 + 10), [x, Square("x2", 0)], new());
        Close.To(sample.Response.Lower, sample.PredictWith(sample.Fit(Method.Crm)).Curves.Lower, 1e-3);
    }

    [Fact]
    public void PowersThatRoundingLeavesInDoubtAreRefused()
    {
        var solvable = Powers(years: 100, degree: 3);
        Close.To(solvable.Response.Lower, solvable.Fit(Method.Crm).Fitted.Lower, 1e-4);
        var refusal = Assert.Throws<IntervalFdaException>(() => Powers(years: 5, degree: 3).Fit(Method.Crm));
        Assert.Matches("'t3' has an effect.* Subtract a variable's mean", refusal.Message);
    }

    [Fact]
    public void ARoundedCopyIsNamedAndBystandersAreNot()
    {
        var sample = Powers(years: 1, degree: 1);
        var copy = Plain("copy", sample.Predictors[0].Lower.Cast<double>().Select(t => Math.Round(t / 3, 9)));
        var model = sample.With(copy).With(Samples.Noise(new Random(1), "other", 200, [0])).Fit(Method.Crm);
        Assert.Contains("effects: 't1', 'copy' are all but collinear", Assert.Single(model.Warnings));
    }

    [Fact]
    public void CurvesThatAreSimplerThanTheirBasisAreNamed()
    {
        var cubics = Truth.Sample(1, 60, noise: 0.1);
        var model = cubics.Fit(options => options with { Basis = new() { Size = 8 } });
        Assert.Contains(
            "only 4 of their 8 directions. Lower the basis size (BasisOptions.Size = 4 for 'x')", model.Warnings[0]);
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
            Assert.Equal(isVoid, slope.Evaluate().Bootstrap!.High.Cast<double>().All(double.IsNaN));
        }
    }

    private static IntervalCurves Plain(string name, IEnumerable<double> values) =>
        IntervalCurves.Scalar(name, [.. values], [.. values]);

    /// <summary>The powers of 200 dates around 2020, and the highest power of their distance from it.</summary>
    private static Sample Powers(double years, int degree)
    {
        double[] distances = [.. Enumerable.Range(0, 200).Select(i => i / 99.5 - 1)];
        IntervalCurves Power(int n) => Plain($"t{n}", distances.Select(d => Math.Pow(2020 + d * years / 2, n)));
        var response = Plain("y", distances.Select(d => Math.Pow(d, degree)));
        return new(response, [.. Enumerable.Range(1, degree).Select(Power)], new());
    }
}
