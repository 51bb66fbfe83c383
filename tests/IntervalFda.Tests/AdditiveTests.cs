using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

public class AdditiveTests
{
    private static readonly FitOptions Additive = new() { Method = Method.Additive };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ASameTimeEffectIsRecoveredInTheUsersUnits()
    {
        static double Beta(double t) => 0.02 + 0.01 * Math.Cos(Math.PI * t);
        var random = new Random(1);
        double[] grid = Samples.Grid(30);
        var x = Arrays.Create(150, 30, (_, _) => Normal.Sample(random, 1000, 100));
        var y = Arrays.Create(150, 30, (i, j) => Beta(grid[j]) * x[i, j] + Normal.Sample(random, 0, 0.2));
        var sample = new Sample(Around("y", grid, y), [new("x", grid, x, x)], Additive);

        var model = sample.Fit(options => options with { Terms = [TermKind.SameTime] });
        var found = model.Slopes.Single(term => term.Response == IntervalPart.Centre).Evaluate().Estimate;
        Close.To(Arrays.Create(1, 30, (_, j) => Beta(grid[j])), found, 5e-4);
        Assert.DoesNotContain(model.TermSummaries, term => term.UsesLaterTimes);

        var summaries = sample.Fit().TermSummaries.Where(term => term.Response == IntervalPart.Centre).ToArray();
        Assert.Equal(1, summaries.Sum(term => term.Share), 1e-9);
        Assert.Equal(TermKind.SameTime, summaries.MaxBy(term => term.Share)!.Kind);
        Assert.Contains(summaries, term => term.UsesLaterTimes);
    }

    [Fact]
    public void ASurfaceIsRecoveredForAPredictorOnAnotherClock()
    {
        // ∫ x(s) β(s) ds over 100 to 110, where x is a + b cos and β is 3 + 2 cos.
        var random = new Random(1);
        double[] grid = [.. Enumerable.Range(0, 40).Select(j => 100 + (j + 0.5) / 4)];
        static double Wave(double s) => Math.Cos(Math.PI * (s - 100) / 10);
        var weights = Arrays.Create(200, 2, (_, _) => Normal.Sample(random, 0, 1));
        var x = Arrays.Create(200, 40, (i, j) => weights[i, 0] + weights[i, 1] * Wave(grid[j]));
        double[] y = [.. Enumerable.Range(0, 200)
            .Select(i => 30 * weights[i, 0] + 10 * weights[i, 1] + Normal.Sample(random, 0, 0.1))];
        var model = new Sample(IntervalCurves.Scalar("y", y, y), [new("x", grid, x, x)], Additive)
            .Fit(options => options with { Terms = [TermKind.Surfaces] });
        Close.To(Arrays.Create(40, 1, (j, _) => 3 + 2 * Wave(grid[j])), model.Slopes[0].Evaluate().Estimate, 0.02);
    }

    [Fact]
    public void SeasonsAndLevelsAreRecovered()
    {
        var model = Weeks(1, stations: 4, weeks: 160).Fit(options => options with { Bootstrap = 39 });
        var centre = model.Slopes.Where(term => term.Response == IntervalPart.Centre).ToArray();
        double[] days = [1, 100, 200, 300];
        double[,] Curve(string name, string? level = null) =>
            centre.Single(term => (term.Name, term.Level) == (name, level)).Evaluate(days, [1]).Estimate;
        double[,] season = Curve("season"), own = Curve("season by station", "s2");
        Close.To(Arrays.Create(4, 1, (n, _) => Season(days[n]) - own[n, 0]), season, 0.2);
        Assert.Equal(6, Curve("station", "s3")[0, 0] - Curve("station", "s0")[0, 0], 0.15);

        // The station has an effect and the other predictor none.
        Assert.Equal(0.025, model.Bootstrap!.PValues[0]);
        Assert.InRange(model.Bootstrap.PValues[1], 0.05, 1);
    }

    [Theory]
    [InlineData(Method.Additive)]
    [InlineData(Method.Crm)]
    [InlineData(Method.Mcm)]
    public void LevelsGiveTheirMeansAndANewOneGivesNoEffect(Method method)
    {
        var random = new Random(1);
        double[] y = [.. Enumerable.Range(0, 300).Select(i => 10 * (i % 3) + Normal.Sample(random, 0, 0.01))];
        var factor = IntervalCurves.Factor("kind", [.. Enumerable.Range(0, 300).Select(i => $"k{i % 3}")]);
        var model = new Sample(IntervalCurves.Scalar("y", y, y), [factor], new()).Fit(method);
        var asked = new Sample(model.Fitted, [IntervalCurves.Factor("kind", ["k2", "new", "k0"])], new());
        var prediction = asked.PredictWith(model);
        Close.To(new double[,] { { 20 }, { 10 }, { 0 } }, prediction.Curves.Lower, 0.02);
        Assert.Contains("1 level that the model was not fitted to ('new')", Assert.Single(prediction.Warnings));
        Assert.Equal(10, model.Slopes.First(term => term.Level == "k2").Evaluate().Estimate[0, 0], 0.02);
    }

    [Fact]
    public void LevelsTakeNoShareOfTheConstant()
    {
        // The kernels' features are not centred, so a constant has to offset them.
        var random = new Random(1);
        double[] x = [.. Normal.Samples(random, 0, 1).Take(300)];
        double[] y = [.. x.Select((value, i) => 10 * Math.Cos(2 * value) + i % 2 + Normal.Sample(random, 0, 0.3))];
        var factor = IntervalCurves.Factor("kind", [.. Enumerable.Range(0, 300).Select(i => $"k{i % 2}")]);
        var curve = Arrays.Create(300, 3, (i, _) => x[i]);
        var response = Arrays.Create(300, 3, (i, _) => y[i]);
        var model = new Sample(
            new("y", [1, 2, 3], response, response), [new("x", [1, 2, 3], curve, curve), factor], Additive).Fit();
        double Effect(string level) => model.Slopes.First(term => (term.Kind, term.Level) == (TermKind.Scalars, level))
            .Evaluate().Estimate.Cast<double>().Average();
        Assert.Equal(0.5, Effect("k1"), 0.1);
        Assert.Equal(-Effect("k1"), Effect("k0"), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void SharpPeaksOfTheMeanAreKeptAndNoiseIsNot(int levels)
    {
        // Each level has its peaks at times of its own, and the predictor has one too.
        const int Points = 96;
        var random = new Random(1);
        static double Peak(int point, int at) => 8 * Math.Exp(-Math.Pow((point - at) / 1.5, 2));
        double[] grid = Samples.Grid(Points), shifts = [.. Normal.Samples(random, 0, 1).Take(180)];
        var x = Arrays.Create(180, Points, (i, j) => shifts[i] + Peak(j, 50) + Normal.Sample(random, 0, 0.3));
        var y = Arrays.Create(180, Points,
            (i, j) => Peak(j, 20 + 5 * (i % levels)) + Peak(j, 70) + x[i, j] + Normal.Sample(random, 0, 0.3));
        var all = new Sample(Around("y", grid, y), [new("x", grid, x, x)], Additive);
        var kind = IntervalCurves.Factor("kind", [.. shifts.Select((_, i) => $"k{i % levels}")]);
        all = levels == 1 ? all : all.With(kind);

        var (model, test) = (all.Subset(Enumerable.Range(0, 120)).Fit(), all.Subset(Enumerable.Range(120, 60)));
        Assert.InRange(Errors.MeanSquare(test.Response.Lower, test.PredictWith(model).Curves.Lower), 0.085, 0.1);
        Assert.DoesNotContain(Weeks(1, 3, 60).Fit().TermSummaries, term => term.Name.EndsWith("in detail", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(12, 1)]
    [InlineData(8, 6)]
    [InlineData(21, 3)]
    public void AGapInAPredictorIsFilledFromItsOwnCurve(int first, int length)
    {
        var random = new Random(1);
        double[] grid = Samples.Grid(24), levels = [.. Normal.Samples(random, 0, 10).Take(60)];
        var x = Arrays.Create(60, 24, (i, j) => levels[i] + 3 * grid[j] + Normal.Sample(random, 0, 0.1));
        var y = x.Map(value => value + Normal.Sample(random, 0, 0.3));
        var model = new Sample(Around("y", grid, y), [new("x", grid, x, x)], Additive).Fit();

        var full = Arrays.Create(1, 24, (_, j) => 20 + 3 * grid[j]);
        var gappy = Arrays.Create(1, 24, (_, j) => j >= first && j < first + length ? double.NaN : full[0, j]);
        var predicted = new Sample(model.Fitted, [new("x", grid, gappy, gappy)], Additive).PredictWith(model).Curves;
        Assert.InRange(predicted.Upper.Minus(full).Cast<double>().Max(above => Math.Abs(above - 1)), 0, 0.5);
    }

    [Fact]
    public void ThreadsAndSavingChangeNoBitAndUnitsNoResult()
    {
        var sample = Weeks(3, stations: 3, weeks: 60);
        var one = sample.Fit(options => options with { Backend = Backend.Cpu(1) });
        var expected = sample.PredictWith(one, 0.9);
        Close.To(expected.Curves, sample.PredictWith(sample.Fit(x => x with { Backend = Backend.Cpu(5) })).Curves, 0);
        Close.To(expected.Curves, one.Fitted, 1e-12);

        using var file = new MemoryStream();
        one.Save(file);
        file.Position = 0;
        Close.To(expected.UpperBand!, sample.PredictWith(IntervalModel.Load(file), 0.9).UpperBand!, 0);

        var tiny = sample with { Predictors = [sample.Predictors[0], sample.Predictors[1].Map(x => 1e-40 * x)] };
        Close.To(expected.Curves, tiny.Fit().Fitted, 1e-6);
    }

    [Theory]
    [InlineData(1.0, 0.99, 1.03)]
    [InlineData(0.8, 0.98, 1.05)]
    public void ForecastsAreCloseToTheBestPossible(double memory, double least, double most)
    {
        var all = Series.Autoregressive(1, 900, memory);
        Sample train = all.Subset(Enumerable.Range(0, 500)), test = all.Subset(Enumerable.Range(500, 400));
        var past = test.Predictors[0].Lower;
        var best = Arrays.Create(400, 5, (i, j) => Math.Pow(memory, j + 1) * past[i, 4]);
        double found = Errors.MeanSquare(test.Response.Lower, test.PredictWith(train.Fit()).Curves.Lower);
        Assert.InRange(found / Errors.MeanSquare(test.Response.Lower, best), least, most);
    }

    [Fact]
    public void ACurveThatWandersAsAWholeGoesOnFromTheSameTimeOfTheLastOne()
    {
        var all = Series.WholeCurves(1, 400);
        Sample train = all.Subset(Enumerable.Range(0, 300)), test = all.Subset(Enumerable.Range(300, 100));
        using var file = new MemoryStream();
        train.Fit().Save(file);
        file.Position = 0;
        double found = Errors.MeanSquare(test.Response.Lower, test.PredictWith(IntervalModel.Load(file)).Curves.Lower);
        Assert.InRange(found / Errors.MeanSquare(test.Response.Lower, test.Predictors[0].Lower), 0.97, 1.05);
    }

    [Fact]
    public void TermsThatTheDataDoNotAllowAreNamed()
    {
        var undated = Samples.Random(1, 20, 5).Fit(_ => Additive with { Terms = [TermKind.Season, TermKind.Surfaces] });
        Assert.Contains("no term of the kind 'season' ", Assert.Single(undated.Warnings));

        var prices = Series.Autoregressive(1, 30, 1, change: (_, level) => level + 100);
        var x = prices.Predictors[0];
        var renamed = prices with { Predictors = [new("before", x.Grid, x.Lower, x.Upper) { Lag = x.Lag }] };
        Assert.Contains(renamed.Fit(_ => Additive with { Log = ["y"] }).Warnings,
            warning => warning.Contains("'before', are on different scales"));
    }

    [Fact]
    public void ChangingLaterPeriodsChangesNoEarlierPrediction()
    {
        double[] Errors(Func<int, double, double> change)
        {
            var (y, xs, fit) = Series.Autoregressive(1, 200, 0.9, change: change);
            var options = new EvaluationOptions { Methods = [fit.Method], Validation = Validation.Forward(4) };
            var evaluation = IntervalRegression.Evaluate(new(y, xs), options, null, Cancellation);
            return [.. evaluation.Listed[0].Splits.SelectMany(score => new[] { score.Mse, score.Upper.Width })];
        }

        double[] plain = Errors((_, value) => value), changed = Errors((week, value) => week > 150 ? 9 * value : value);
        Assert.Equal(plain[..4], changed[..4]);
        Assert.NotEqual(plain[4], changed[4]);
    }

    [Fact]
    public void ConformalBandsCoverNewCurvesWithGapsInTraining()
    {
        double coverage = Enumerable.Range(1, 30).Average(seed =>
        {
            var (train, test) = (Truth.Sample(seed, 59, noise: 0.5), Truth.Sample(seed + 100, 100, noise: 0.5));
            var y = train.Response;
            var gappy = y.Change((i, j) => (i + j) % 7 == 0 ? double.NaN : y.Lower[i, j], (i, j) => y.Upper[i, j]);
            var model = new Sample(gappy.Validate(), train.Predictors, Additive).Fit();
            var (observed, prediction) = (test.Response.Values, test.PredictWith(model, 0.9));
            var score = Score.Of(y.Times, observed, prediction.Curves.Values, observed, prediction.Edges, 0.9);
            return score.Upper.Coverage;
        });
        Assert.InRange(coverage, 0.89, 0.93);
    }

    [Theory]
    [MemberData(nameof(AwkwardShapes))]
    public void AwkwardDataGiveFiniteOrderedPredictions(string shape)
    {
        var sample = Samples.Awkward(shape) with { Options = Additive };
        var prediction = sample.PredictWith(sample.Fit());
        Assert.Equal(0, prediction.Swapped);
        Assert.InRange(Errors.MeanSquare(sample.Response.Lower, prediction.Curves.Lower), 0.5, 5.5);
    }

    public static TheoryData<string> AwkwardShapes() => [.. Samples.AwkwardNames.Except(["two curves"])];

    [Fact]
    public void WhatMakesNoSenseIsRefusedByName()
    {
        var sample = Samples.Random(1, 20, 5) with { Options = Additive };
        string Refusal(Func<FitOptions, FitOptions> change) =>
            Assert.Throws<InvalidOptionException>(() => sample.Fit(change)).Message;
        Assert.Contains("Drop FitOptions.Penalty", Refusal(options => options with { Penalty = Penalty.Auto }));
        Assert.Contains("estimator pls", Refusal(options => options with { Estimator = Estimator.Pls }));
        Assert.Contains("Drop FitOptions.Tolerance", Refusal(options => options with { Tolerance = 0.1 }));
        Assert.Contains("Drop FitOptions.Fast", Refusal(options => options with { Fast = true }));
        Assert.Contains("FitOptions.Precision", Refusal(options => options with { Precision = Precision.Single }));
        Assert.Contains(
            "Drop FitOptions.Terms", Refusal(_ => new() { Method = Method.Crm, Terms = [TermKind.Season] }));
        Assert.Contains("uses 'x1', 'x2'", sample.Fit(_ => Additive with { Terms = [TermKind.Season] }).Warnings[0]);
        var error = Assert.Throws<IntervalFdaException>(() => sample.Subset([0, 1]).Fit());
        Assert.Contains("at least 3 curves", error.Message);
    }

    [Fact]
    public void ItReportsProgressAndStopsWhenCancelled()
    {
        var (response, predictors, options) = Weeks(1, stations: 2, weeks: 60);
        using var source = new CancellationTokenSource();
        List<double> shares = [];
        var progress = new AtOnce(share =>
        {
            shares.Add(share);
            if (share > 0.5)
            {
                source.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(
            () => IntervalRegression.Fit(response, predictors, options, progress, source.Token));
        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares[^1], 0.5, 0.6);
    }

    private static double Season(double day) => 5 * Math.Sin(2 * Math.PI * day / 365.25);

    private static IntervalCurves Around(string name, double[] grid, double[,] centres) =>
        new(name, grid, centres.Map(value => value - 1), centres.Map(value => value + 1));

    /// <summary>Weeks of daily values: a season, 2 for each station's number, and noise.</summary>
    internal static Sample Weeks(int seed, int stations, int weeks)
    {
        var random = new Random(seed);
        double[] grid = [1, 2, 3, 4, 5, 6, 7];
        int[] curves = Arrays.Indices(stations * weeks);
        DateOnly[] dates = Array.ConvertAll(curves, i => new DateOnly(2020, 1, 6).AddDays(7 * (i % weeks)));
        var centres = Arrays.Create(curves.Length, 7,
            (i, j) => Season(dates[i].DayOfYear + j) + 2 * (i / weeks) + Normal.Sample(random, 0, 1));
        var y = new IntervalCurves("y", grid, centres.Map(x => x - 1), centres.Map(x => x + random.NextDouble()))
        {
            Dates = dates,
        };
        var station = IntervalCurves.Factor("station", Array.ConvertAll(curves, i => $"s{i / weeks}"));
        var x = Samples.Noise(random, "x", curves.Length, grid);
        return new(y, [station, new("x", grid, x.Lower, x.Upper) { Dates = dates }], Additive);
    }

    private sealed class AtOnce(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
