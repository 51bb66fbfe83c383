using System.Text;
using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

/// <summary>inspect, and the reading options as the command line spells them.</summary>
public sealed class InspectTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_file_alone_gives_its_columns_curves_and_a_command_that_works()
    {
        string path = DataFiles.Nyc("train.csv");
        string text = Ifda.Succeed("inspect", path).Out;
        Assert.Contains("text, separator comma, decimal point, names in row 1", text);
        Assert.Contains("pair humidity: humidity_min, humidity_max", text);
        Assert.Contains("117 curves", text);
        string[] options = text.Split('\n')[^2].Split("train.csv")[1].TrimStart('\'').Split(' ')[1..];
        Assert.Equal(["--id", "week", "--time", "hour", "--response", "humidity"], options[..6]);
        Ifda.Succeed(["fit", path, .. options, "--method", "cm"]);
    }

    [Theory]
    [InlineData(1, 168, "year")]
    [InlineData(1, 30, "month")]
    [InlineData(3, 80, "year")]
    [InlineData(3, 24, "year")]
    [InlineData(12, 30, "year")]
    public void Months_quarters_and_years_get_a_command_that_works(int months, int count, string period)
    {
        var random = new Random(count);
        var rows = Enumerable.Range(1, count).Select(i => FormattableString.Invariant(
            $"{new DateTime(1990, 1, 1).AddMonths(i * months).AddDays(-1):s},{random.Next(9)},{random.Next(9, 19)}"));
        string path = scratch.Write("series.csv", "date,low,high\n" + string.Join('\n', rows));
        var json = JsonNode.Parse(Ifda.Succeed("inspect", path, "--json").Out)!;
        Assert.EndsWith("--time date --response value=low,high -o model.ifda", (string?)json["command"]);
        Ifda.Succeed("fit", path, "--time", "date", "--response", "value=low,high");
        string command = (string)json["regression_command"]!;
        Assert.Contains($"--period {period}", command);
        Ifda.Succeed(["fit", path, .. command[command.IndexOf("--time", StringComparison.Ordinal)..].Split(' ')]);
    }

    [Theory]
    [InlineData("date,close,Low,High|{0},5,1,{1}", "--time date --response value=Low,High", "2021-03-01,")]
    [InlineData("town,date,t_min,t_max,h_min,h_max|a,{0},1,{1},0,9|b,{0},0,{1},0,9",
        "--id town --time date --response t", "a,2021-03-01,")]
    [InlineData("|ZZ1,{0},TMIN,1|ZZ1,{0},TMAX,{1}",
        "--time 2 --names-from 3 --values-from 4 --response T", "2021-03-01,")]
    [InlineData("No,date,kind,level\n0,,Owner,\n1,,Alarm,9|{1},{0},Reading,{1}5",
        "--time date --response level", "2021-03-01,")]
    [InlineData("date,level|443{2},{1}5", "--time date --response level", "2021-05-12,")]
    [InlineData("date,level|{0},{1}", "--time date --response level", "2021-03-01,")]
    public void A_dated_series_gets_a_forecast_of_its_limits_that_runs(string form, string options, string next)
    {
        string path = scratch.Write("series.csv", February(form));
        string command = (string)JsonNode.Parse(Ifda.Succeed("inspect", path, "--json").Out)!["command"]!;
        Assert.EndsWith($" {options} -o model.ifda", command);
        Ifda.Succeed(["fit", path, .. options.Split(' '), "-o", scratch["m.ifda"]]);
        Assert.StartsWith(next, Ifda.Succeed("forecast", scratch["m.ifda"]).Out.Split('\n')[1]);
    }

    [Theory]
    [InlineData("-o own.ifda", true, true)]
    [InlineData("--time date --response y --predictor x", true, false)]
    [InlineData("--method dynamic", true, false)]
    [InlineData("--method crm", false, true)]
    [InlineData("--lag 1", false, true)]
    [InlineData("--period week", false, true)]
    public void The_options_given_decide_between_a_forecast_and_a_regression(string typed, bool dynamic, bool curves)
    {
        string path = scratch.Write("series.csv", February("date,y_min,y_max,x|{0},1,{1},{1}"));
        string text = Ifda.Succeed(["inspect", path, .. typed.Split(' ')]).Out;
        Assert.Equal(dynamic, text.Contains("1 series with a step of 1 day, 2021-02-01 to 2021-02-28"));
        Assert.Equal(dynamic, text.Contains($"ifda forecast {(typed.Contains("own") ? "own" : "model")}.ifda"));
        Assert.Equal(curves, text.Contains("--period week"));
    }

    [Fact]
    public void A_limit_with_a_unit_in_its_cells_is_named_and_not_passed_over()
    {
        var run = Ifda.Run("inspect", scratch.Write("units.csv", February("date,t_min,t_max|{0},1.5 deg,{1}")));
        Assert.Contains("'1.5 deg' is not a number", run.Error);
    }

    [Fact]
    public void A_few_dated_rows_get_no_forecast()
    {
        string path = scratch.Write("few.csv", "date,x,y\n2021-02-01,1,2\n2021-02-02,2,5\n2021-02-03,4,6\n");
        Assert.DoesNotContain("ifda forecast", Ifda.Succeed("inspect", path).Out);
    }

    [Fact]
    public void The_options_of_fit_are_taken_and_nothing_is_saved()
    {
        byte[] table = Encoding.UTF8.GetBytes("id;t;y;x\na;1;1,5;2\na;2;;3\na;3;2;1\nb;1;-4;5\nb;2;3;8\nb;3;1;1\n");
        var run = Ifda.Pipe(table, "inspect", "-", "--id", "id", "--time", "t", "--response", "y", "--predictor", "x",
            "--method", "crm", "-o", scratch["m.ifda"], "--json");
        var json = JsonNode.Parse(run.Out)!;
        Assert.Equal(("semicolon", "comma"),
            ((string?)json["tables"]![0]!["separator"], (string?)json["tables"]![0]!["decimal"]));
        var y = json["variables"]![0]!;
        Assert.Equal((2, 1, -4.0, 3.0),
            ((int)json["curves"]!, (int)y["gaps"]!, (double)y["least"]!, (double)y["most"]!));
        Assert.Contains("--method crm", (string?)json["command"]);
        Assert.False(File.Exists(scratch["m.ifda"]));
    }

    [Theory]
    [InlineData("Date,Low,High|{0},1,{1}",
        "--time Date --period week --response value=Low,High --predictor value --lag 1")]
    [InlineData("|ZZ1,{0},TMIN,1|ZZ1,{0},TMAX,{1}",
        "--time 2 --names-from 3 --values-from 4 --period week --response T")]
    [InlineData("Lat 51.479 Lon -0.449, 25m\nEstimates have a star after them.\n day tmax tmin\n C C|  {0} {1}* 1",
        "--time day --period week --response t")]
    [InlineData("land,Year,Age,m|A,{1},0,1|A,{1},5,{1}|B,{1},0,2|B,{1},5,{1}",
        "--id land,Year --time Age --response m --predictor m --lag 1")]
    [InlineData("y,it's $(x)|1{1},{1}", "--response y --predictor 'it'\\''s $(x)'")]
    public void The_guess_fits_the_file_and_is_safe_to_paste(string form, string options)
    {
        var run = Ifda.Pipe(Encoding.UTF8.GetBytes(February(form)), "inspect", "-");
        Assert.Equal(0, run.Status);
        Assert.Contains($"ifda fit - {options}", run.Out);
    }

    [Fact]
    public void A_guessed_encoding_is_named_in_a_refusal_and_is_no_part_of_the_name()
    {
        File.WriteAllBytes(scratch["a.csv"], Encoding.Latin1.GetBytes("Höhe,x\n1,2\n2,5\n3,4\n"));
        var json = JsonNode.Parse(Ifda.Succeed("inspect", scratch["a.csv"], "--json").Out)!;
        Assert.Equal(scratch["a.csv"], (string?)json["tables"]![0]!["name"]);
        var run = Ifda.Run("fit", scratch["a.csv"], "--response", "depth", "--predictor", "x");
        Assert.Contains("a.csv (--encoding windows-1252)", run.Error);
    }

    [Fact]
    public void A_file_that_cannot_be_read_still_shows_its_columns()
    {
        var run = Ifda.Run("inspect", scratch.Write("a.csv", "y,x\n1,2\n2,-9999\n3,4\n"));
        Assert.Equal(1, run.Status);
        Assert.Matches("x +numbers +2  -9999  4", run.Out);
        Assert.Contains("--missing -9999", run.Error);
    }

    [Fact]
    public void Predict_repeats_joins_replacements_and_factors_and_writes_Parquet()
    {
        string lows = scratch.Write("a.csv", "id,y_min,x,zone\na,0,T,1\nb,2,1,1\nc,4,2,2\nd,8,4,2\n");
        string highs = scratch.Write("b.csv", "id,y_max\nd,9\nc,5\nb,3\na,1\n");
        Ifda.Succeed("fit", lows, highs, "--id", "id", "--response", "y", "--predictor", "x", "--replace", "T=0",
            "--factor", "zone", "--group", "id", "--method", "crm", "-o", scratch["m.ifda"]);
        Ifda.Succeed("predict", scratch["m.ifda"], lows, "-o", scratch["p.parquet"]);
        var json = JsonNode.Parse(Ifda.Succeed("inspect", scratch["p.parquet"], "--json").Out)!;
        Assert.Equal("Parquet", (string?)json["tables"]![0]!["format"]);
        Assert.Equal(0, (double)json["variables"]![0]!["least"]!, 1e-9);
        Assert.Equal(9, (double)json["variables"]![0]!["most"]!, 1e-9);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A header, and after a | the rows of each day, with {0} for its date, and {1} and {2} numbers.</summary>
    private static string February(string form)
    {
        string[] parts = form.Split('|', 2);
        var rows = Enumerable.Range(1, 28).Select(day => parts[1].Replace("{0}", $"2021-02-{day:00}")
            .Replace("{1}", $"{1 + day}").Replace("{2}", $"{day - 1:00}").Replace('|', '\n'));
        return string.Join('\n', rows.Prepend(parts[0]));
    }
}
