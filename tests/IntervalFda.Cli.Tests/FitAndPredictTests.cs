using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

public class FitAndPredictTests
{
    [Theory]
    [InlineData("flm")]
    [InlineData("cm")]
    [InlineData("crm")]
    [InlineData("bcrm")]
    public void ASavedModelPredictsWhatTheOracleDoes(string method)
    {
        using var scratch = new Scratch();
        var predicted = new Csv(Ifda.Succeed("predict", Nyc.Model(scratch, $"--method {method}"), Nyc.Test).Out);
        var expected = new Csv(File.ReadAllText(DataFiles.Nyc($"expected/{method}.csv")));
        Assert.Equal("week,hour,humidity_min,humidity_max", predicted.Header);
        Assert.Equal(expected.Texts("week"), predicted.Texts("week"));
        Assert.Equal(expected.Texts("hour"), predicted.Texts("hour"));
        Assert.Equal(
            expected.Numbers("humidity_min"), predicted.Numbers("humidity_min"), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(
            expected.Numbers("humidity_max"), predicted.Numbers("humidity_max"), (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void TheObservedLimitsCanStandBesideThePredictedOnes()
    {
        using var scratch = new Scratch();
        string model = Nyc.Model(scratch, "--method crm");
        var predicted = new Csv(Ifda.Succeed("predict", model, Nyc.Test, "--level", "0.9", "--observed").Out);
        var test = new Csv(File.ReadAllText(Nyc.Test));
        Assert.EndsWith("humidity_max_hi,humidity_min_observed,humidity_max_observed", predicted.Header);
        Assert.Equal(test.Numbers("humidity_min"), predicted.Numbers("humidity_min_observed"));
        Assert.Equal(test.Numbers("humidity_max"), predicted.Numbers("humidity_max_observed"));
    }

    [Theory]
    [InlineData("--level 0.9 --bands mcm", BandKind.Mcm, false)]
    [InlineData("--level 0.9 --bands conformal", BandKind.Conformal, false)]
    [InlineData("--level 0.9 --simultaneous", BandKind.Conformal, true)]
    public void BandsAreTheLibrarysToTheLastBit(string words, BandKind kind, bool simultaneous)
    {
        using var scratch = new Scratch();
        var run = Ifda.Succeed(
            ["predict", Nyc.Model(scratch, "--seed 7 -B 1000"), Nyc.Test, .. words.Split(' '), "-o", scratch["p.csv"]]);
        Assert.Equal(("", ""), (run.Out, run.Error));
        var predicted = new Csv(File.ReadAllText(scratch["p.csv"]));
        Assert.EndsWith(
            "humidity_max,humidity_min_lo,humidity_min_hi,humidity_max_lo,humidity_max_hi", predicted.Header);
        var model = Samples.Nyc("train.csv").Fit(options => options with { Seed = 7 });
        var expected = Samples.Nyc("test.csv").PredictWith(
            model, 0.9, new() { Bands = kind, Simultaneous = simultaneous });
        Assert.Equal(expected.LowerBand!.Upper.Cast<double>(), predicted.Numbers("humidity_min_hi"));
        Assert.Equal(expected.UpperBand!.Lower.Cast<double>(), predicted.Numbers("humidity_max_lo"));
    }

    [Fact]
    public void TheSummaryGivesTheErrorTheWorthAndThePrecision()
    {
        string summary = Ifda.Succeed(Nyc.Command("fit", "-B 2e3 --keep 100 --fast --precision single")).Out;

        Assert.Matches(@"Resamples +2,000 fast in .*, 100 plain ones kept", summary);
        Assert.Matches(@"Monte Carlo error +0\.0", summary);
        Assert.Matches(@"Worth +about \d\d0?,000 plain resamples", summary);
        Assert.Matches(@"Precision +single, which moved .* by \d(\.\d)?e-[5-8] ", summary);
    }

    [Fact]
    public void TheJsonSummaryHasItsPromisedNames()
    {
        var summary = JsonNode.Parse(Ifda.Succeed(Nyc.Command("fit", "-B 2e3 --backend cpu --json")).Out)!.AsObject();
        Assert.Equal(
            "method estimator penalty backend device backend_reason curves rank columns resamples kept seed mc_error " +
            "mc_relative_error seconds resamples_per_second startup_seconds swapped response predictors equations " +
            "training selection " +
            "bootstrap p_value coefficients warnings precision precision_difference fast plain_equivalent terms " +
            "later_times shares units width_ratio withheld",
            string.Join(' ', summary.Select(pair => pair.Key)));
        Assert.Equal(
            ("mcm", "cpu", 117, 20, 2000),
            ((string)summary["method"]!, (string)summary["backend"]!, (int)summary["curves"]!, (int)summary["rank"]!,
                (int)summary["resamples"]!));
    }

    [Fact]
    public void BasisOptionsReachTheVariablesThatTheyName()
    {
        string summary = Ifda.Succeed(Nyc.Command("fit",
            "--basis-size 6 --basis-size dewpoint=5 --basis dewpoint=fourier --cycle 48 " +
            "--order humidity=2 --log humidity")).Out;
        Assert.Contains("humidity: 24 points, 6 B-splines of order 2, log scale", summary);
        Assert.Contains("temperature: 24 points, 6 B-splines of order 4", summary);
        Assert.Contains("dewpoint: 24 points, 5 Fourier functions, cycle 48", summary);
    }

    [Fact]
    public void ShowRepeatsTheSummaryOfFit()
    {
        using var scratch = new Scratch();
        string summary = Ifda.Succeed(Nyc.Command("fit", "--method auto --bootstrap 19 -o", scratch["m.ifda"])).Out;
        Assert.Matches(@"Chosen by +cross-validated MSE .* below that of", summary);
        Assert.Contains("model 0.050, temperature 0.050, dewpoint 0.050", summary);
        Assert.Equal(summary, Ifda.Succeed("show", scratch["m.ifda"]).Out);
    }

    [Fact]
    public void CoefficientsAreTheKnownSurfaceInTidyRows()
    {
        using var scratch = new Scratch();
        string simulated = scratch.Write("data.csv", "id,t,x_min,x_max,y_min,y_max\n" + string.Concat(
            from i in Enumerable.Range(0, 12)
            from t in Enumerable.Range(0, 3)
            let x = i % 4 + i / 4 * t
            let y = 5 + (1 + t) * (2 * (i % 4) + 2 * (i / 4))
            select $"{i},{t},{x},{x},{y},{y}\n"));
        Ifda.Succeed(["fit", simulated, .. "--id id --time t --response y --predictor x --basis-size 2".Split(' '),
            "--method", "mcm", "-o", scratch["m.ifda"]]);
        var rows = new Csv(Ifda.Succeed("coefficients", scratch["m.ifda"], "--points", "2").Out);
        Assert.Equal(
            "equation,term,part,s,t,estimate,mc_sd,mc_lo,mc_hi,se,ci_lo,ci_hi,p_value,unshrunk,band_lo,band_hi",
            rows.Header);
        Assert.Equal(["", "", "", "", "0", "0", "2", "2"], rows.Texts("s"));
        // y = 5 + ∫ x(s) (1 + t) ds over 0 to 2.
        Assert.Equal([5, 5, 5, 5, 1, 3, 1, 3], rows.Numbers("estimate"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(rows.Numbers("estimate"), rows.Numbers("mc_hi"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void ScalarRowsGetACoefficientTableAndRowNumbers()
    {
        using var scratch = new Scratch();
        string data = scratch.Write(
            "data.csv", "yMin,yMax,xMin,xMax\n3,7,1,3\n5,11,2,5\n9,11,4,5\n15,23,7,11\n1,3,0,1\n");
        string summary = Ifda.Succeed(
            "fit", data, "--response", "y", "--predictor", "x", "--method", "cm", "-o", scratch["m.ifda"]).Out;
        Assert.Matches(@"\(intercept\) +1(\.0+)?\ncentre +x +centre +2(\.0+)?\n", summary);
        var predicted = new Csv(Ifda.Pipe("xMin,xMax\n10,20\n"u8.ToArray(), "predict", scratch["m.ifda"], "-").Out);
        Assert.Equal(("row,y_min,y_max", "1"), (predicted.Header, predicted.Texts("row")[0]));
        Assert.Equal(41, predicted.Numbers("y_max")[0], 1e-10);
    }

    [Fact]
    public void TheExampleIsWrittenWithItsCreditAndOverwritesNothing()
    {
        using var scratch = new Scratch();
        Ifda.Succeed("example", scratch["nyc"]);
        Assert.Equal(File.ReadAllBytes(Nyc.Test), File.ReadAllBytes(scratch["nyc/test.csv"]));
        Assert.Contains("nycflights13", File.ReadAllText(scratch["nyc/README.md"]));
        scratch.Write("nyc/train.csv", "mine");
        Assert.Equal(1, Ifda.Run("example", scratch["nyc"]).Status);
        Assert.Equal("mine", File.ReadAllText(scratch["nyc/train.csv"]));
    }
}
