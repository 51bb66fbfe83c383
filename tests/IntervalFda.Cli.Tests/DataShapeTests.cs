namespace IntervalFda.Cli.Tests;

/// <summary>Files as people have them, from the command line to a model, a prediction and an evaluation.</summary>
public sealed class DataShapeTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("noaa-stations.csv", 120, "94918,1994-12-31,",
        "--id STATION --time DATE --period year --lag 1 --response t=TMIN,TMAX --predictor t --missing -9999")]
    [InlineData("seattle-new-york.csv", 94, "New York,2016-01-31,",
        "--id location --time date --period month --lag 1 --response temp --predictor temp --predictor wind")]
    [InlineData("fort-collins.csv", 99, "2000-12-31,",
        "--time Year,Mn,Dy --period year --lag 1 --response T --predictor T")]
    [InlineData("cardiological.csv", 11, "11,", "--response Pulse --predictor Syst --predictor Diast")]
    [InlineData("soccer.csv", 20, "20,", "--response y --predictor t1 --predictor t2")]
    public void A_download_is_fitted_predicted_and_evaluated(string name, int curves, string lastRow, string options)
    {
        string file = DataFiles.External($"field/{name}");
        var fit = Ifda.Succeed(["fit", file, .. options.Split(' '), "-B", "20", "--json", "-o", scratch["m"]]);
        Assert.Equal(curves, System.Text.Json.Nodes.JsonNode.Parse(fit.Out)!["curves"]!.GetValue<int>());
        Assert.StartsWith(lastRow, Ifda.Succeed("predict", scratch["m"], file).Out.Split('\n')[^2]);
        string ranking = Ifda.Succeed(["evaluate", file, .. options.Split(' '), "--method", "crm"]).Out;
        Assert.Equal(options.Contains("--lag"), ranking.Contains("previous"));
    }

    [Fact]
    public void Matrices_predict_what_the_long_table_does()
    {
        string Matrix(string table, string column)
        {
            var curves = File.ReadLines(DataFiles.Nyc(table)).Select(line => line.Split(',')).ToArray();
            int index = Array.IndexOf(curves[0], column);
            var rows = curves[1..].Chunk(24)
                .Select(curve => $"{curve[0][0]},{string.Join(',', curve.Select(row => row[index]))}");
            return scratch.Write($"{column}-{table}",
                $"week,{string.Join(',', Enumerable.Range(0, 24))}\n{string.Join('\n', rows)}");
        }
        string Pair(string table, string name) =>
            $"{name}={Matrix(table, $"{name}_min")},{Matrix(table, $"{name}_max")}";

        Ifda.Succeed("fit", "--response", Pair("train.csv", "humidity"), "--predictor", Pair("train.csv", "dewpoint"),
            "-B", "20", "-o", scratch["wide"]);
        Ifda.Succeed("fit", DataFiles.Nyc("train.csv"), "--id", "week", "--time", "hour", "--response", "humidity",
            "--predictor", "dewpoint", "-B", "20", "-o", scratch["long"]);

        string expected = Ifda.Succeed("predict", scratch["long"], DataFiles.Nyc("test.csv")).Out;
        string[] matrices = ["--predictor", Pair("test.csv", "dewpoint")];
        Assert.Equal(expected.Replace("week,hour", "week,time"),
            Ifda.Succeed(["predict", scratch["wide"], .. matrices]).Out);
        Assert.Equal(expected, Ifda.Succeed(["predict", scratch["long"], .. matrices]).Out);
        Assert.Equal(expected,
            Ifda.Succeed("predict", scratch["wide"], DataFiles.Nyc("test.csv"), "--id", "week", "--time", "hour").Out);
    }

    [Fact]
    public void Raw_readings_go_through_a_pipe_to_a_forecast()
    {
        byte[] daily = System.Text.Encoding.UTF8.GetBytes(Ifda.Succeed("aggregate", DataFiles.Nyc("hourly.csv"),
            "--id", "airport", "--time", "time", "--value", "temperature", "--every", "day").Out);
        var fit = Ifda.Pipe(daily, "fit", "-", "--id", "airport", "--time", "time", "--period", "month", "--response",
            "temperature", "--predictor", "temperature", "--predictor", "older=temperature_min,temperature_max",
            "--lag", "older=2", "--lag", "1", "--method", "crm", "--basis-size", "4", "-o", scratch["m"]);
        Assert.True(fit.Status == 0, fit.Error);
        string[] rows = Ifda.Pipe(daily, "predict", scratch["m"], "-").Out.Split('\n');
        Assert.StartsWith("EWR,2013-03-01,", rows[1]);
        Assert.StartsWith("LGA,2014-01-31,", rows[^2]);
    }

    [Theory]
    [InlineData("--predictor x", "--response")]
    [InlineData("--response y", "--predictor")]
    [InlineData("--response y=a,b,c --predictor x", "NAME=LOWER,UPPER")]
    [InlineData("--response y --predictor x --lag one", "'one' is no lag")]
    [InlineData("--response y --predictor x --lag z=1", "'z' has a lag")]
    [InlineData("--response y --predictor x --lag 1", "--period")]
    [InlineData("--response y --predictor x --period decade", "year, month, week, day")]
    [InlineData("--response y --predictor x --min-points many", "whole number")]
    public void Data_options_that_make_no_sense_are_bad_usage(string options, string cause)
    {
        var run = Ifda.Run(["fit", "-", .. options.Split(' ')]);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
    }

    public void Dispose() => scratch.Dispose();
}
