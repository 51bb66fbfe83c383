using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>The bands that nobody chose hold their level, on curves that the model has not seen.</summary>
public class DefaultBandTests
{
    [Theory]
    [InlineData(Method.Mcm, 40, 1, 0.1)]
    [InlineData(Method.Mcm, 40, 3, 3)]
    [InlineData(Method.Mcm, 300, 3, 0.1)]
    [InlineData(Method.Mcm, 300, 1, 3)]
    [InlineData(Method.Crm, 40, 3, 1)]
    [InlineData(Method.Additive, 40, 1, 1)]
    public void TheyCover95PercentWhateverTheCurvesPredictorsAndWidths(
        Method method, int curves, int predictors, double halfRange)
    {
        double coverage = Enumerable.Range(1, curves > 100 ? 2 : 12).Average(seed => Coverage(
            Linear(seed, curves, predictors, halfRange).Fit(method), Linear(-seed, 100, predictors, halfRange)));
        Assert.InRange(coverage, 0.92, 0.98);
    }

    /// <summary>Three predictors make 24 columns, and for BCRM 48.</summary>
    [Theory]
    [InlineData(Method.Crm, 22)]
    [InlineData(Method.Crm, 25)]
    [InlineData(Method.Flm, 28)]
    [InlineData(Method.Bcrm, 49)]
    public void TheyHoldWhereTheFitNearlyInterpolates(Method method, int curves)
    {
        double coverage = Enumerable.Range(1, 30).Average(
            seed => Coverage(Reloaded.Of(Linear(seed, curves, 3, 1).Fit(method)), Linear(-seed, 40, 3, 1)));
        Assert.InRange(coverage, 0.92, 0.98);
    }

    [Fact]
    public void TheyHoldWhereFewCurvesChoseThePenalty()
    {
        IntervalModel Fit(int seed) =>
            Linear(seed, 22, 3, 1).Fit(options => options with { Method = Method.Crm, Penalty = Penalty.Auto });
        double coverage = Enumerable.Range(1, 30).Average(seed => Coverage(Fit(seed), Linear(-seed, 40, 3, 1)));
        // The errors that chose it would cover 89%.
        Assert.InRange(coverage, 0.92, 0.98);
    }

    [Theory]
    [InlineData("counts", 1, false)]
    [InlineData("counts", 7, true)]
    [InlineData("proportional", 1, false)]
    [InlineData("snow", 7, false)]
    public void EachFifthOfThePredictionsIsCoveredWhereErrorsGrowWithThem(string kind, int points, bool hasLags)
    {
        Sample Growing(int seed, int curves)
        {
            var random = new Random(seed < 0 ? 1000 - seed : seed);
            double[] grid = Samples.Grid(points);
            double[] x = [.. Arrays.Indices(curves).Select(_ => Math.Exp(4 * random.NextDouble()) / 2)];
            var y = Arrays.Create(curves, points, (i, j) => kind switch
            {
                "counts" => Poisson.Sample(random, x[i] * (1 + grid[j])),
                "proportional" => x[i] * Normal.Sample(random, 5, 1),
                _ => random.NextDouble() < 0.7 - grid[j] / 2 ? x[i] * Exponential.Sample(random, 1) : 0,
            });
            int[]? periods = hasLags ? [.. Enumerable.Range(seed < 0 ? 1000 : 0, curves)] : null;
            var column = Arrays.Create(curves, 1, (i, _) => x[i]);
            return new(
                new("y", grid, new(y, y), isScalar: points == 1) { Periods = periods },
                [new("x", [0], new(column, column), isScalar: true) { Periods = periods }],
                new() { Method = Method.Crm });
        }

        var test = Growing(-1, 3000);
        var prediction = test.PredictWith(
            Reloaded.Of(Growing(1, 1000).Fit()), 0.95, new() { Observed = test.Response });
        Assert.Equal(hasLags ? BandKind.Adaptive : BandKind.Conformal, prediction.Bands);
        var isInside = Inside(test.Response.Upper, prediction.UpperBand!).Zip(prediction.Curves.Upper.Cast<double>())
            .OrderBy(point => point.Second).Select(point => point.First);
        Assert.All(isInside.Chunk(600 * points), fifth => Assert.InRange(fifth.Average(), 0.90, 0.98));
    }

    [Fact]
    public void StationsThatShareTheirWeatherAreNoEvidenceThatErrorsFollowThePrediction()
    {
        const int Weeks = 30, Stations = 20;
        int[] weeks = [.. Arrays.Indices(Weeks * Stations).Select(curve => curve / Stations)];
        bool IsFlat(int seed, int[] periods)
        {
            var random = new Random(seed);
            double[,] Shared()
            {
                double[] ofWeek = [.. Normal.Samples(random, 0, 1).Take(Weeks)];
                return Arrays.Create(weeks.Length, 1, (i, _) => ofWeek[weeks[i]] + Normal.Sample(random, 0, 0.1));
            }
            return PredictionScale.Learn(Shared(), Shared(), periods, _ => _ => [1]) == PredictionScale.Flat;
        }

        Assert.InRange(Enumerable.Range(1, 40).Count(seed => IsFlat(seed, weeks)), 38, 40);
        Assert.InRange(Enumerable.Range(1, 40).Count(seed => IsFlat(seed, [])), 0, 10);
    }

    [Fact]
    public void ATimeThatFewCurvesHaveBorrowsItsNeighboursErrors()
    {
        double coverage = Enumerable.Range(1, 40).Average(seed =>
        {
            var (train, test) = (Truth.Sample(seed, 40, noise: 0.5), Truth.Sample(seed + 1000, 50, noise: 0.5));
            var y = train.Response;
            var rare = y.Change((i, j) => j == 7 && i > 2 ? double.NaN : y.Lower[i, j], (i, j) => y.Upper[i, j]);
            var band = test.PredictWith((train with { Response = rare.Validate() }).Fit(), 0.95).LowerBand!;
            return Inside(test.Response.Lower, band).Where((_, n) => n % 15 == 7).Average();
        });
        // The largest of its own three errors would cover 75%.
        Assert.InRange(coverage, 0.92, 0.98);
    }

    [Fact]
    public void ASharpMeanIsTheBaselineAndNoiseExplainsNothingBeyondIt()
    {
        var random = new Random(1);
        var y = Arrays.Create(60, 48, (_, j) => (j is 14 or 36 ? 10 : 0) + Normal.Sample(random, 0, 0.3));
        var x = Samples.Noise(random, "x", 60, Samples.Grid(48));
        var data = new IntervalData(new("y", Samples.Grid(48), y, y.Map(value => value + 1)), [x]);
        var evaluation = IntervalRegression.Evaluate(
            data, new() { Methods = [Method.Crm], Validation = Validation.Folds(5) }, null,
            TestContext.Current.CancellationToken);
        Assert.Equal(0.09, evaluation.Methods.Single(method => method.Name == "mean").Mean.Mse, 0.01);
        Assert.True(evaluation.Listed[0].Mean.Lower.RSquared < 0);
        Assert.NotNull(Samples.Random(1, 60, 48).Fit(Method.Crm).State.Frame.SmoothMean);
    }

    private static double Coverage(IntervalModel model, Sample test)
    {
        var prediction = test.PredictWith(model, 0.95);
        Assert.Equal(BandKind.Conformal, prediction.Bands);
        return Inside(test.Response.Lower, prediction.LowerBand!)
            .Concat(Inside(test.Response.Upper, prediction.UpperBand!)).Average();
    }

    private static IEnumerable<double> Inside(double[,] y, IntervalCurves band) =>
        y.Cast<double>().Zip(band.Lower.Cast<double>(), band.Upper.Cast<double>())
            .Select(point => point.Second <= point.First && point.First <= point.Third ? 1.0 : 0);

    /// <summary>The response is the running sum of its predictors' centres, plus partly smooth noise.</summary>
    private static Sample Linear(int seed, int curves, int predictors, double halfRange)
    {
        const int Points = 12;
        var random = new Random(seed < 0 ? 1000 - seed : seed);
        double[,] Noise() => Arrays.Create(curves, Points, (_, _) => Normal.Sample(random, 0, 1));
        IntervalCurves Around(string name, double[,] centres)
        {
            double[,] half = centres.Map(_ => halfRange * (0.5 + random.NextDouble()));
            return new(name, Samples.Grid(Points), centres.Minus(half), centres.Minus(half.Map(value => -value)));
        }

        double[][,] x = [.. Arrays.Indices(predictors).Select(_ => Noise())];
        double[,] noise = Noise();
        var y = Arrays.Create(curves, Points, (i, j) =>
            x.Sum(centres => Arrays.Indices(j + 1).Sum(k => centres[i, k])) / 3 + noise[i, 0] + noise[i, j] / 3);
        return new(Around("y", y), [.. x.Select((centres, m) => Around($"x{m}", centres))],
            new() { Basis = new() { Size = 8 }, Backend = Backend.Cpu(1) });
    }
}
