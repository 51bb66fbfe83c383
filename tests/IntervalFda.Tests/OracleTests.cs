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
        var prediction = test.PredictWith(model, 0.95, new() { Backend = Open(backend) });
        foreach (var (limit, band) in new[] { ("_min", prediction.LowerBand!), ("_max", prediction.UpperBand!) })
        {
            double[,] low = expected($"{limit}_lo"), high = expected($"{limit}_hi");
            // A normal sample's 2.5% quantile has a standard error of 2.67 σ / √n, and the band is 3.92 σ wide.
            double standardError = 2.67 / 3.92 * Math.Sqrt(1.0 / kept + 1.0 / 50_000);
            double[] widths = [.. high.Minus(low).Cast<double>()];
            double[] errors = [.. new[] { low.Minus(band.Lower), high.Minus(band.Upper) }
                .SelectMany(gaps => gaps.Cast<double>().Zip(widths, (gap, width) => gap / width / standardError))];
            Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 2);
            Assert.InRange(errors.Max(Math.Abs), 0, 8);
        }
    }

    [Fact]
    public void OmansBcrmDesignIsDeficientAndSaysSo()
    {
        var model = Samples.Oman("train.csv").Fit(Method.Bcrm);
        Assert.Equal((39, 40), (model.Rank, model.Equations[0].Columns));
        Assert.Contains("within 3 of N - 1", Assert.Single(model.Warnings));
    }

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
