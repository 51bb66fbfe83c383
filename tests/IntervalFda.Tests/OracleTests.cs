namespace IntervalFda.Tests;

/// <summary>Predictions against those of an independent NumPy implementation, in each data set's expected/.</summary>
public class OracleTests
{
    public static TheoryData<string, string, Method> OneShotCases => new MatrixTheoryData<string, string, Method>(
        ["nyc", "oman"], ["cpu", "mathnet"], [Method.Flm, Method.Cm, Method.Crm, Method.Bcrm]);

    [Theory]
    [MemberData(nameof(OneShotCases))]
    public void OneShotMethodsMatch(string data, string backend, Method method)
    {
        var (train, test, expected) = Load(data, method);
        var model = train.Fit(options => options with { Method = method, Backend = Open(backend) });
        var predicted = test.PredictWith(model).Curves;
        Close.To(expected("_min"), predicted.Lower, 1e-7);
        Close.To(expected("_max"), predicted.Upper, 1e-7);
    }

    [Theory]
    [InlineData("nyc", "cpu", 100_000)]
    [InlineData("oman", "cpu", 100_000)]
    [InlineData("nyc", "mathnet", 1000)]
    [InlineData("oman", "mathnet", 1000)]
    public void McmIsWithinMonteCarloError(string data, string backend, int resamples)
    {
        var (train, test, expected) = Load(data, Method.Mcm);
        var model = train.Fit(options => options with { Resamples = resamples, Backend = Open(backend) });
        var predicted = test.PredictWith(model).Curves;
        double[,] deviation = expected("replicate_sd");
        double share = 5 * Math.Sqrt(1.0 / resamples + 1.0 / 200_000);
        foreach (var (want, got) in new[] { (expected("_min"), predicted.Lower), (expected("_max"), predicted.Upper) })
        {
            var errors = want.Minus(got).Cast<double>().Zip(deviation.Cast<double>(), (e, sd) => Math.Abs(e) / sd);
            Assert.InRange(errors.Max(), 0, share);
        }
    }

    [Theory]
    [InlineData("cpu", 50_000)]
    [InlineData("mathnet", 2000)]
    public void McmBandsAreWithinMonteCarloError(string backend, int kept)
    {
        var (train, test, expected) = Load("nyc", Method.Mcm);
        var model = train.Fit(options => options with { Resamples = kept, Keep = kept });
        // Whatever the distribution, two samples' 2.5% quantiles lie within five standard errors in probability.
        double slack = 2 * 5 * Math.Sqrt(0.025 * 0.975 * (1.0 / kept + 1.0 / 50_000));
        Prediction At(double level) =>
            test.PredictWith(model, level, new() { Bands = BandKind.Mcm, Backend = Open(backend) });
        Prediction inner = At(0.95 - slack), outer = At(0.95 + slack);
        Between(outer.LowerBand!.Lower, expected("_min_lo"), inner.LowerBand!.Lower);
        Between(inner.LowerBand.Upper, expected("_min_hi"), outer.LowerBand.Upper);
        Between(outer.UpperBand!.Lower, expected("_max_lo"), inner.UpperBand!.Lower);
        Between(inner.UpperBand.Upper, expected("_max_hi"), outer.UpperBand.Upper);
    }

    [Fact]
    public void OmansBcrmDesignIsDeficientAndSaysSo()
    {
        var model = Samples.Oman("train.csv").Fit(Method.Bcrm);
        Assert.Equal((39, 40), (model.Rank, model.Equations[0].Columns));
        Assert.Contains("within 3 of N - 1", Assert.Single(model.Warnings));
    }

    private static void Between(double[,] low, double[,] values, double[,] high) => Assert.All(
        Enumerable.Range(0, values.Length), n => Assert.InRange(values.Flat()[n], low.Flat()[n], high.Flat()[n]));

    private static Backend Open(string name) => name == "cpu" ? Backend.Cpu() : Backend.MathNet();

    private static (Sample Train, Sample Test, Func<string, double[,]> Expected) Load(string data, Method method)
    {
        Func<string, Sample> read = data == "nyc" ? Samples.Nyc : Samples.Oman;
        string file = $"expected/{method.Name()}.csv";
        string path = data == "nyc" ? DataFiles.Nyc(file) : DataFiles.External($"oman/{file}");
        var train = read("train.csv");
        return (train, read("test.csv"),
            column => Samples.Column(path, column[0] == '_' ? train.Response.Name + column : column));
    }
}
