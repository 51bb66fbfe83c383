using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>Values in another unit are left out of a fit and refused in a prediction. Honest sizes are not.</summary>
public class WrongUnitTests
{
    private static readonly Sample Weather = Samples.Nyc("train.csv") with { Options = new() { Method = Method.Crm } };

    [Theory]
    [InlineData(Method.Crm, "humidity", 100)]
    [InlineData(Method.Mcm, "humidity", 10)]
    [InlineData(Method.Flm, "humidity", 0.01)]
    [InlineData(Method.Bcrm, "dewpoint", 1000)]
    [InlineData(Method.Cm, "temperature", 0.001)]
    public void ACurveInAnotherUnitIsLeftOutByName(Method method, string variable, double factor)
    {
        var model = Scaled(Weather, variable, curve => curve == 7 ? factor : 1).Fit(method);
        var without = Weather.Subset(Enumerable.Range(0, Weather.Response.Count).Where(i => i != 7)).Fit(method);
        Assert.Equal([7], model.LeftOut);
        Assert.Contains($"('EWR-W10'), where '{variable}'", model.Warnings[0]);
        Assert.Equal(Weather.PredictWith(without).Curves.Upper, Weather.PredictWith(model).Curves.Upper);
    }

    [Fact]
    public void ARunOfCurvesIsLeftOutUnlessTheirScaleIsVouchedFor()
    {
        var slipped = Scaled(Weather, "humidity", curve => curve is >= 20 and < 28 ? 100 : 1);
        Assert.Equal(Enumerable.Range(20, 8), slipped.Fit().LeftOut);
        Assert.Equal(Weather.Response.Count, slipped.Fit(options => options with { AnyScale = true }).Count);
    }

    [Theory]
    [InlineData(1000, 3)]
    [InlineData(100, 4)]
    [InlineData(0.001, 3)]
    public void ALargeShareOfTheCurvesIsLeftOutIfItIsAPowerOfTenOff(double factor, int oneIn)
    {
        int[] slips = [.. Enumerable.Range(0, Weather.Response.Count / oneIn)];
        Assert.Equal(slips, Scaled(Weather, "humidity", curve => curve < slips.Length ? factor : 1).Fit().LeftOut);
    }

    [Fact]
    public void ALargeShareStaysIfItIsNoRoundFactorOffOrAPredictorSetsItApart()
    {
        static bool IsLarge(int curve) => curve % 3 == 0;
        Sample Times(double factor) => Scaled(Weather, "humidity", curve => IsLarge(curve) ? factor : 1);
        int[] curves = Arrays.Indices(Weather.Response.Count);
        double[] people = [.. curves.Select(i => IsLarge(i) ? 1000.0 + i : 900 - i)];
        Assert.Empty(Times(300).Fit().LeftOut);
        Assert.Empty(Times(1000).With(IntervalCurves.Scalar("people", people, people)).Fit().LeftOut);
        string[] kinds = [.. curves.Select(i => $"kind {i % 6}")];
        Assert.Empty(Times(1000).With(IntervalCurves.Factor("kind", kinds)).Fit().LeftOut);
    }

    [Fact]
    public void OnePeriodOfAGrowingSeriesIsLeftOutWithThatWhichItPredicts()
    {
        var prices = Series.Autoregressive(1, 200, 0.5, null,
            (week, noise) => (50 + noise) * Math.Exp(week / 30.0) * (week == 60 ? 100 : 1));
        Assert.Equal([59, 60], prices.Fit(Method.Crm).LeftOut);
    }

    [Theory]
    [InlineData("series")]
    [InlineData("both variables")]
    [InlineData("factor")]
    public void HonestlyLargeCurvesAreFitted(string sign)
    {
        static bool IsLarge(int curve) => curve < 6;
        string[] kinds = [.. Enumerable.Range(0, Weather.Response.Count).Select(i => IsLarge(i) ? "city" : "town")];
        var large = Scaled(Weather, "humidity", curve => IsLarge(curve) ? 1000 : 1);
        var y = large.Response;
        Assert.Equal(6, large.Fit().LeftOut.Count);
        var explained = sign switch
        {
            "series" => large with { Response = new(y.Name, y.Grid, y.Lower, y.Upper) { Series = kinds } },
            "factor" => large.With(IntervalCurves.Factor("kind", kinds)),
            _ => Scaled(large, "temperature", curve => IsLarge(curve) ? 1000 : 1),
        };
        Assert.Empty(explained.Fit().LeftOut);
    }

    [Theory]
    [InlineData("normal", 1)]
    [InlineData("lognormal", 1)]
    [InlineData("lognormal", 12)]
    [InlineData("exponential", 12)]
    public void HonestSizesAreRarelyTakenForSlips(string law, int points)
    {
        var random = new Random(1);
        double Draw() => law switch
        {
            "normal" => Normal.Sample(random, 0, 1),
            "lognormal" => LogNormal.Sample(random, 0, 1.5),
            _ => Exponential.Sample(random, 1),
        };
        bool HasSlip(int _)
        {
            double[] sizes = [.. Enumerable.Range(0, 40).Select(_ => Draw())];
            var values = Arrays.Create(40, points, (i, _) => sizes[i]);
            var y = new IntervalCurves("y", Samples.Grid(points), new(values, values), isScalar: points == 1);
            return UnitSlips.Find(new(y, []), _ => { }).Length > 0;
        }

        Assert.InRange(Enumerable.Range(0, 1000).Count(HasSlip), 0, 10);
    }

    [Theory]
    [InlineData(1e-16)]
    [InlineData(1e-6)]
    public void RainAmongDryDaysAndTracesIsFitted(double trace)
    {
        var random = new Random(1);
        var rain = Series.Autoregressive(1, 400, 0, _ => 0,
            (week, _) => week % 2 == 0 ? 0 : random.NextDouble() < 0.2 ? 1 + week % 7 : trace);
        Assert.Empty(rain.Fit(Method.Crm).LeftOut);
    }

    [Theory]
    [InlineData(1000, "large", false)]
    [InlineData(1000, "large", true)]
    [InlineData(0.001, "small", false)]
    [InlineData(0.001, "small", true)]
    public void NewValuesInAnotherUnitAreRefusedByASavedModel(double factor, string how, bool isOneCurve)
    {
        using var file = new MemoryStream();
        Weather.Fit().Save(file);
        var model = IntervalModel.Load(new MemoryStream(file.ToArray()));
        var test = Scaled(Samples.Nyc("test.csv"), "dewpoint", curve => curve == 0 || !isOneCurve ? factor : 1);
        var refusal = Assert.Throws<IntervalFdaException>(() => test.PredictWith(model));
        Assert.Matches($"'dewpoint', curve 'EWR-W04' .* far too {how}.*AnyScale", refusal.Message);
        Assert.Equal(test.Response.Count, test.PredictWith(model, null, new() { AnyScale = true }).Curves.Count);
    }

    [Fact]
    public void ScalarsAroundZeroAreRefusedOnlyIfAllAreTiny()
    {
        double[] x = [.. Normal.Samples(new Random(1), 0, 1).Take(50)];
        var sample = new Sample(IntervalCurves.Scalar("y", x, x), [IntervalCurves.Scalar("x", x, x)], Weather.Options);
        var (model, tiny) = (sample.Fit(), Scaled(sample, "x", _ => 0.001));
        Assert.Throws<IntervalFdaException>(() => tiny.PredictWith(model));
        Assert.Equal(0.001 * x[0], tiny.Subset([0]).PredictWith(model).Curves.Lower[0, 0], 1e-12);
    }

    [Theory]
    [InlineData("humidity", 100, false)]
    [InlineData("dewpoint", 1000, false)]
    [InlineData("humidity", 100, true)]
    [InlineData("temperature", 0.001, true)]
    public void AnEvaluationNeitherFitsNorTestsSuchACurve(string variable, double factor, bool goesForward)
    {
        var validation = goesForward ? Validation.Forward(3) : Validation.Folds(4);
        var evaluation = Evaluate(Scaled(Weather, variable, curve => curve == 70 ? factor : 1), validation);
        Assert.Equal(1, evaluation.Listed[0].Mean.Mse / Evaluate(Weather, validation).Listed[0].Mean.Mse, 0.05);
        Assert.DoesNotContain(70, evaluation.Listed[0].Predictions.SelectMany(held => held.Indices));
        Assert.Single(evaluation.Warnings, warning => warning.Contains($"('{Weather.Response.Ids![70]}'), where"));
    }

    [Theory]
    [InlineData("dewpoint", 1000)]
    [InlineData("humidity", 0.001)]
    public void TestDataInAnotherUnitAreRefusedUnlessVouchedFor(string variable, double factor)
    {
        var test = Scaled(Samples.Nyc("test.csv"), variable, _ => factor);
        var validation = Validation.Test(new(test.Response, test.Predictors));
        var refusal = Assert.Throws<IntervalFdaException>(() => Evaluate(Weather, validation));
        Assert.Contains("AnyScale", refusal.Message);
        Assert.InRange(Evaluate(Weather, validation, anyScale: true).Listed[0].Mean.Mse, 1000, double.MaxValue);
    }

    private static Evaluation Evaluate(Sample sample, Validation validation, bool anyScale = false)
    {
        var options = new EvaluationOptions
        {
            Methods = [Method.Crm],
            Fit = new() { AnyScale = anyScale },
            Validation = validation,
            Level = null,
            KeepPredictions = true,
        };
        return IntervalRegression.Evaluate(
            new(sample.Response, sample.Predictors), options, null, TestContext.Current.CancellationToken);
    }

    private static Sample Scaled(Sample sample, string name, Func<int, double> factor)
    {
        IntervalCurves Scale(IntervalCurves x) => x.Name != name ? x : x.With(x.Times,
            x.Values.Select(limit => Arrays.Create(x.Count, x.Times.Length, (i, j) => factor(i) * limit[i, j])));
        return new(Scale(sample.Response), Array.ConvertAll(sample.Predictors, Scale), sample.Options);
    }
}
