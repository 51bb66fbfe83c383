using System.Globalization;

namespace IntervalFda.Tests;

public class GapTests
{
    private const double Gap = double.NaN;

    [Fact]
    public void AGapTakesTheMeanPlusTheInterpolatedDeparture()
    {
        double[] grid = [0, 1, 2, 4, 5, 6], mean = [10, 20, 30, 20, 10, 0];
        double[,] curve = { { Gap, 21, Gap, Gap, 15, Gap } };
        var filled = Gaps.Fill(new(curve, curve), grid, new Limits<double[]>(mean, mean));
        Close.To(new double[,] { { 11, 21, 32, 24, 15, 5 } }, filled.Lower, 1e-13);
    }

    [Fact]
    public void ACurveThatIsAllGapBecomesTheMean()
    {
        double[] mean = [10, 20, 30];
        double[,] curve = { { Gap, Gap, Gap } };
        var filled = Gaps.Fill(new(curve, curve), [0, 1, 2], new Limits<double[]>(mean, mean));
        Close.To(new double[,] { { 10, 20, 30 } }, filled.Lower, 0);
    }

    [Theory]
    [InlineData(Method.Mcm)]
    [InlineData(Method.Crm)]
    [InlineData(Method.Auto)]
    public void DeletingFivePercentOfTrainingPointsCostsUnderFivePercent(Method method)
    {
        Sample train = Samples.Nyc("train.csv"), test = Samples.Nyc("test.csv");
        double Error(IntervalModel model)
        {
            var predicted = test.PredictWith(model).Curves;
            return new[] { test.Response.Lower.Minus(predicted.Lower), test.Response.Upper.Minus(predicted.Upper) }
                .Average(errors => errors.Cast<double>().Average(error => error * error));
        }

        double clean = Error(train.Fit(method));
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            IntervalCurves Thinned(IntervalCurves x) =>
                new(x.Name, x.Grid, x.Lower.Map(value => random.NextDouble() < 0.05 ? Gap : value), x.Upper);
            var model = new Sample(Thinned(train.Response), [.. train.Predictors.Select(Thinned)], train.Options)
                .Fit(method);
            Assert.InRange(Error(model) / clean, 0.9, 1.05);
            Assert.Equal(
                3, model.Warnings.Count(warning => warning.Contains("gaps in 2,808 points", StringComparison.Ordinal)));
        }
    }

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(40)]
    public void SmoothedNoaaCurvesStayNearTheData(int size)
    {
        var years = File.ReadLines(DataFiles.External("field/noaa-stations.csv")).Skip(1)
            .Select(line => line.Split(','))
            .Select(row => (Station: row[0], Date: DateOnly.Parse(row[1], CultureInfo.InvariantCulture),
                Limits: row[2..].Select(int.Parse).Order().ToArray()))
            .Where(day => day.Date.DayOfYear <= 365 && day.Limits[0] != -9999)
            .GroupBy(day => (day.Station, day.Date.Year))
            .Select(days => days.ToDictionary(day => day.Date.DayOfYear - 1, day => day.Limits)).ToArray();
        double[,] Limit(int side) =>
            Arrays.Create(years.Length, 365, (i, j) => years[i].TryGetValue(j, out int[]? day) ? day[side] : Gap);
        var t = new IntervalCurves("t", Samples.Grid(365), Limit(0), Limit(1));
        var smoothed = Smoothed.Of(
            t, isResponse: true, new VariableOptions(new() { Size = size }, new Dictionary<string, BasisOptions>(), []),
            new MathNetEngine(), _ => { });
        double[] values = [.. new[] { smoothed.Block.Lower, smoothed.Block.Upper }
            .SelectMany(block => block.ToCurves(smoothed.Variable.Smoother.Values).Cast<double>())];
        int[] data = [.. years.SelectMany(year => year.Values).SelectMany(day => day)];
        Assert.InRange(values.Min(), data.Min() - 15, data.Max());
        Assert.InRange(values.Max(), data.Min(), data.Max() + 15);
    }

    [Fact]
    public void ANewCurveGetsTheSameFromAGapAsFromAnAbsentTime()
    {
        Sample train = Samples.Nyc("train.csv"), test = Samples.Nyc("test.csv");
        var model = train.Fit(Method.Crm);
        var x = test.Predictors[0];
        int[] kept = [.. Enumerable.Range(0, 24).Except([0, 7, 8])];
        double[,] Cut(double[,] limit) => Arrays.Create(x.Count, kept.Length, (i, j) => limit[i, kept[j]]);
        Prediction With(IntervalCurves first) =>
            (test with { Predictors = [first, test.Predictors[1]] }).PredictWith(model);
        var gapped = With(
            new(x.Name, x.Grid, Arrays.Create(x.Count, 24, (i, j) => kept.Contains(j) ? x.Lower[i, j] : Gap), x.Upper));
        var cut = With(new(x.Name, [.. kept.Select(j => x.Grid[j])], Cut(x.Lower), Cut(x.Upper)));
        Close.To(gapped.Curves, cut.Curves, 1e-9);
        Assert.Equal(
            ["The predictor 'temperature' has 117 gaps in 936 points, filled by interpolation before smoothing."],
            cut.Warnings);
    }
}
