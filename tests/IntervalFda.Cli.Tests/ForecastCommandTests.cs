namespace IntervalFda.Cli.Tests;

public sealed class ForecastCommandTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string[] days;

    public ForecastCommandTests()
    {
        days = Ifda.Succeed("aggregate", DataFiles.Nyc("hourly.csv"), "--id", "airport", "--time", "time",
            "--value", "temperature,dewpoint", "--every", "day").Out.TrimEnd().Split('\n');
        Fit("model", "--predictor", "airport", "--method", "additive");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheFirstStepIsWhatPredictGivesForTheNextPeriod()
    {
        string history = Until("2013-12-22");
        var forecast = new Csv(Ifda.Succeed("forecast", scratch["model"], history, "--level", "0.9").Out);
        var predicted = new Csv(Ifda.Succeed("predict", scratch["model"], history, "--level", "0.9").Out);
        Assert.Equal(
            "airport,time,origin,step,temperature_min,temperature_max,temperature_min_lo,temperature_min_hi," +
            "temperature_max_lo,temperature_max_hi", forecast.Header);
        Assert.Equal(["2013-12-22"], forecast.Texts("origin").Distinct());
        double[] expected = [.. predicted.Numbers("temperature_max_hi").Zip(predicted.Texts("time"))
            .Where(row => string.CompareOrdinal(row.Second, "2013-12-22") > 0).Select(row => row.First)];
        Assert.Equal(21, expected.Length);
        Assert.Equal(expected, forecast.Numbers("temperature_max_hi"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("2013-12-16", 6)]
    [InlineData("2013-12-18", 4)]
    public void AWeekThatHasBegunIsFinishedFirst(string lastDay, int daysLeft)
    {
        var forecast = new Csv(Ifda.Succeed("forecast", scratch["model"], Until(lastDay), "--horizon", "2",
            "--level", "0.8,0.95", "--bounds", "-5,55", "--report", scratch["fan.html"]).Out);
        string[] steps = [.. Enumerable.Range(7 - daysLeft, daysLeft + 14).Select(day => $"{day / 7}")];
        Assert.Equal([.. steps, .. steps, .. steps], forecast.Texts("step"));
        Assert.Equal((lastDay, "2014-01-05"), (forecast.Texts("origin")[0], forecast.Texts("time")[^1]));
        Assert.All(forecast.Numbers("temperature_min_lo_95").Zip(forecast.Numbers("temperature_min_lo_80")),
            edges => Assert.True(edges.First < edges.Second));
        Assert.Equal(55, forecast.Numbers("temperature_max_hi_95").Max());
        Assert.Contains("80% band", File.ReadAllText(scratch["fan.html"]));
    }

    [Fact]
    public void APredictorThatIsNotKnownSoFarAheadIsNamed()
    {
        Fit("damp", "--predictor", "dewpoint", "--method", "crm");
        string history = Until("2013-12-22");
        Assert.Equal(21, new Csv(Ifda.Succeed("forecast", scratch["damp"], history).Out).Count);
        var run = Ifda.Run("forecast", scratch["damp"], history, "--horizon", "2");
        Assert.Equal(1, run.Status);
        Assert.Contains("'EWR 2014-W01' cannot be forecast without 'dewpoint' 1 period earlier", run.Error);
    }

    [Fact]
    public void AModelOfTheFirstReleaseForecastsToo()
    {
        string model = Path.Combine(DataFiles.Root, "tests", "IntervalFda.Cli.Tests", "Models", "v1-lagged.ifda");
        var run = Ifda.Succeed("forecast", model, Until("2013-12-18"), "--bands", "adaptive");
        Assert.Equal(3 * (4 + 7), new Csv(run.Out).Count);
        Assert.Contains("start afresh", run.Error);
    }

    private void Fit(string name, params string[] options) => Ifda.Succeed(
    [
        "fit", Until("2013-12-01"), "--id", "airport", "--time", "time", "--period", "week", "--lag", "1",
        "--response", "temperature", "--predictor", "temperature", "-o", scratch[name], .. options,
    ]);

    private string Until(string day) => scratch.Write($"{day}.csv", string.Join(
        '\n', [days[0], .. days.Skip(1).Where(row => string.CompareOrdinal(row.Split(',')[1], day) <= 0)]));
}
