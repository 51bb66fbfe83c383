using System.Globalization;
using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

/// <summary>Files saved by a release open whole, and give what they gave then. Output may only have grown.</summary>
public class SavedModelTests
{
    /// <summary>With the kind of band that was recorded.</summary>
    public static TheoryData<string, string, string> Models => new()
    {
        { "v1-mcm", "hours.csv", "mcm" },
        { "v1-auto", "hours.csv", "conformal" },
        { "v1-lagged", "days.csv", "conformal" },
        { "v1-scalar", "days.csv", "mcm" },
        { "v2-additive", "hours.csv", "conformal" },
        { "v2-lagged", "days.csv", "adaptive" },
        { "v2-factor", "days.csv", "conformal" },
        { "v3-linear", "hours.csv", "conformal" },
        { "v3-mcm", "hours.csv", "mcm" },
        { "v3-additive", "hours.csv", "conformal" },
        { "v3-lagged", "days.csv", "adaptive" },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void AReleasedModelGivesWhatItGave(string name, string data, string bands)
    {
        string model = Saved($"{name}.ifda");
        string shown = Ifda.Succeed("show", model, "--json").Out;
        Holds(JsonNode.Parse(Recorded(name, "show.json")), JsonNode.Parse(shown));
        string predicted = Ifda.Succeed("predict", model, Saved(data), "--level", "0.9", "--bands", bands).Out;
        Holds(new Csv(Recorded(name, "predict.csv")), new(predicted));
        string coefficients = Ifda.Succeed("coefficients", model, "--points", "2").Out;
        Holds(new Csv(Recorded(name, "coefficients.csv")), new(coefficients));
    }

    [Theory]
    [InlineData("v3-dynamic", "days.csv")]
    [InlineData("v3-dynamic-hourly", "readings.csv")]
    public void AReleasedDynamicModelGivesWhatItGave(string name, string data)
    {
        string model = Saved($"{name}.ifda"), shown = Ifda.Succeed("show", model, "--json").Out;
        Holds(JsonNode.Parse(Recorded(name, "show.json")), JsonNode.Parse(shown));
        string predicted = Ifda.Succeed("predict", model, Saved(data), "--level", "0.9").Out;
        Holds(new Csv(Recorded(name, "predict.csv")), new(predicted));
    }

    [Fact]
    public void AReleasedModelForecastsWhatItForecast()
    {
        var run = Ifda.Succeed(
            "forecast", Saved("v3-lagged.ifda"), Saved("days.csv"), "--horizon", "2", "--level", "0.9");
        Holds(new Csv(Recorded("v3-lagged", "forecast.csv")), new(run.Out));
    }

    [Fact]
    public void AReleasedDynamicModelForecastsFromItsOwnState()
    {
        var run = Ifda.Succeed("forecast", Saved("v3-dynamic.ifda"), "--level", "0.9");
        Holds(new Csv(Recorded("v3-dynamic", "forecast.csv")), new(run.Out));
    }

    private static string Recorded(string name, string output) => File.ReadAllText(Saved($"{name}.{output}"));

    private static string Saved(string file) =>
        Path.Combine(DataFiles.Root, "tests", "IntervalFda.Cli.Tests", "Models", file);

    private static void Holds(JsonNode? then, JsonNode? now)
    {
        switch (then)
        {
            case JsonObject names:
                Assert.All(names, pair => Holds(pair.Value, Assert.Contains(pair.Key, now!.AsObject())));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                Assert.All(items, (item, n) => Holds(item, now[n]));
                break;
            default:
                Same(then?.ToString(), now?.ToString());
                break;
        }
    }

    private static void Holds(Csv then, Csv now)
    {
        Assert.StartsWith(then.Header, now.Header);
        Assert.Equal(then.Count, now.Count);
        foreach (string column in then.Header.Split(','))
        {
            Assert.All(then.Texts(column).Zip(now.Texts(column)), cells => Same(cells.First, cells.Second));
        }
    }

    private static void Same(string? then, string? now)
    {
        if (double.TryParse(then, CultureInfo.InvariantCulture, out double number))
        {
            Assert.Equal(number, double.Parse(now!, CultureInfo.InvariantCulture), 1e-9 * (1 + Math.Abs(number)));
        }
        else
        {
            Assert.Equal(then, now);
        }
    }
}
