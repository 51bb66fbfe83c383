using System.Globalization;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace IntervalFda.Cli.Tests;

/// <summary>Two shops' days: 100, plus 20 on Saturdays, plus 3 a degree, less 15 in a strike, give or take 1.</summary>
public sealed class DynamicCommandTests : IDisposable
{
    private const string Header = "Shop,Day,Low (kg),High (kg),close,heat,state";
    private const int Fitted = 140;

    private static readonly DateTime Monday = new(2021, 1, 4);
    private static readonly string[] Shops = ["=a", "<b>"];

    private readonly Scratch scratch = new();
    private readonly string model;

    public DynamicCommandTests() => model = Fit("--predictor", "heat", "--predictor", "state", "--past", "close");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--id shop", "dynamic")]
    [InlineData("--id shop --period month", "dynamic")]
    [InlineData("--id shop --period week --predictor heat --past close", "dynamic")]
    [InlineData("--id shop --predictor heat --method dynamic", "dynamic")]
    [InlineData("--predictor heat", "dynamic")]
    [InlineData("--period week --predictor heat --basis-size 4 --fast -B 10", "mcm")]
    public void DatedRowsAreASeriesUnlessTheyMakeARegression(string words, string method)
    {
        string oneShop = Write("one.csv", Header, Days(0, Fitted).Select(day => Row(0, day)));
        string[] arguments = ["fit", oneShop, "--time", "day", "--response", "p=low,high", "--json"];
        var summary = JsonNode.Parse(Ifda.Succeed([.. arguments, .. words.Split(' ')]).Out)!;
        Assert.Equal(method, (string?)summary["method"]);
    }

    [Theory]
    [InlineData("--lag 1 --predictor heat --method dynamic", "--lag means nothing")]
    [InlineData("--basis-size 8", "--basis-size means nothing")]
    [InlineData("--bootstrap 99", "--bootstrap means nothing")]
    [InlineData("""--options {"resamples":5}""", "--resamples means nothing")]
    [InlineData("--backend simulator", "runs on the CPU")]
    [InlineData("--predictor q=low,high --method dynamic", "cannot be known ahead of itself")]
    [InlineData("--past close --method crm", "Drop --past")]
    [InlineData("--predictor heat --period week --bounds 0,", "Give --bounds when you predict")]
    [InlineData("--title Sales", "Ask for one (--report)")]
    public void AnOptionThatMeansNothingIsRefusedByName(string words, string message) =>
        Fails(2, message, [.. FitWords(), .. words.Split(' ')]);

    [Fact]
    public void TheSummarySaysWhatIsUsualInWords()
    {
        string text = Ifda.Succeed("show", model).Out;
        Assert.Contains("Known ahead   heat, state\nKnown so far  close\n", text);
        Assert.Contains("280 values, from 2021-01-04 to 2021-05-23", text);
        Assert.Contains("p is highest on Saturday", text);
        Assert.Matches("p is about (29|30|31) kg higher when heat is 10 than when it is 0", text);
        Assert.Matches("p is about 1[456] kg lower when state is strike than when it is open", text);
    }

    [Fact]
    public void LogsAndBoundsAreTheUsersToChoose()
    {
        static JsonNode Summary(string path) => JsonNode.Parse(Ifda.Succeed("show", path, "--json").Out)!;
        Assert.True((bool)Summary(Fit("--log", "p"))["response"]!["log"]!);
        string bounded = Fit("--log", "none", "--bounds", ",120");
        Assert.False((bool)Summary(bounded)["response"]!["log"]!);
        Assert.Equal(120, new Csv(Ifda.Succeed("forecast", bounded).Out).Numbers("High (kg)").Max());
    }

    [Fact]
    public void AForecastNeedsOnlyThePredictorsAhead()
    {
        var rows = from shop in Enumerable.Range(0, 2)
                   from day in Days(Fitted, 7)
                   let cells = Row(shop, day).Split(',')
                   select string.Join(',', [.. cells[..2], .. cells[^2..]]);
        string ahead = Write("ahead.csv", "Shop,Day,heat,state", rows);
        var run = Ifda.Succeed("forecast", model, ahead, "--level", "0.8,0.95");
        var forecast = new Csv(run.Out);
        Assert.Equal("", run.Error);
        Assert.StartsWith("Shop,Day,origin,step,Low (kg),High (kg),Low (kg)_lo_80,Low (kg)_hi_80,", forecast.Header);
        Assert.Equal(["'=a", "<b>"], forecast.Texts("Shop").Distinct());
        Assert.Equal(Days(Fitted, 7).Select(day => Truth(day) + 2), forecast.Numbers("High (kg)")[..7], Near);
        Fails(1, "needs 'heat' from 2021-05-24", "forecast", model);
    }

    [Fact]
    public void UpdatingDayByDayGivesTheForecastOfReplaying()
    {
        string replayed = Ifda.Succeed("forecast", model, Table(0, Fitted + 14, Fitted + 3), "--level", "0.9").Out;
        foreach (int day in Days(Fitted, 3))
        {
            Assert.StartsWith("Added 2 values.", Ifda.Succeed("update", model, Table(day, 1), "-o", model).Out);
        }
        Assert.Equal(replayed, Ifda.Succeed("forecast", model, Table(Fitted + 3, 11, 0), "--level", "0.9").Out);
        Assert.Equal(["0", "1"], new Csv(replayed).Texts("step").Distinct());
    }

    [Fact]
    public void AFailedUpdateLeavesTheModelAndEmptyRowsCloseAHole()
    {
        byte[] before = File.ReadAllBytes(model);
        string tomorrow = Table(Fitted + 1, 1);
        Fails(1, "hole from 2021-05-24 to 2021-05-24", "update", model, tomorrow, "-o", model);
        Fails(2, $"-o {model}", "update", model, tomorrow);
        Fails(2, "would overwrite an input", "update", model, tomorrow, "-o", tomorrow);
        string predictors = scratch.Write("x.csv", "Shop,Day,heat\n=a,2021-05-24,3");
        Fails(1, "no columns for 'p'", "update", model, predictors, "-o", model);
        Assert.Equal(before, File.ReadAllBytes(model));
        Ifda.Succeed("update", model, Table(Fitted, 1, observedUntil: 0), "-o", model);
        Assert.Contains("2021-05-25", Ifda.Succeed("update", model, tomorrow, "-o", model).Out);
    }

    [Fact]
    public void LaterRowsAreCheckedAsTheTrainingRowsWere()
    {
        string Later(string header, string limits) =>
            scratch.Write("later.csv", $"{header}\n=a,2021-05-24,{limits},100,3,open");
        Fails(1, "-9999 looks like a code", "update", model, Later(Header, "-9999,101"), "-o", model);
        Fails(1, "'oops'", "update", model, Later(Header, "oops,101"), "-o", model);
        Fails(1, "no column 'high'", "forecast", model, Later(Header.Replace("High", "Top"), "99,101"));
        string weeks = Write("weeks.csv", Header, Days(0, 6).Select(week => Row(0, Fitted + 7 * week)));
        Fails(1, "further apart than the model's step, 1 day", "forecast", model, weeks);
    }

    [Fact]
    public void PredictGivesEachPeriodFromTheEndOfTheOneBefore()
    {
        var predicted = new Csv(Ifda.Succeed("predict", model, Table(Fitted, 14), "--observed").Out);
        var secondWeek = new Csv(Ifda.Succeed("forecast", model, Table(Fitted, 14, Fitted + 7)).Out);
        Assert.Equal("Shop,Day,Low (kg),High (kg),Low (kg)_observed,High (kg)_observed", predicted.Header);
        Assert.Equal(secondWeek.Numbers("Low (kg)")[..7], predicted.Numbers("Low (kg)")[7..14]);
        Assert.Equal(Days(Fitted, 14).Select(day => Seen(0, day) - 2), predicted.Numbers("Low (kg)_observed")[..14]);
    }

    [Fact]
    public void CoefficientsAreWhatIsUsualForEachSeries()
    {
        var usual = new Csv(Ifda.Succeed("coefficients", model).Out);
        Assert.Equal("Shop,kind,name,at,label,Low (kg),High (kg)", usual.Header);
        double[] On(string day) => [.. usual.Numbers("Low (kg)").Where((_, row) => usual.Texts("label")[row] == day)];
        Assert.Equal([20, 20], On("Saturday").Zip(On("Monday"), (a, b) => a - b), Near);
    }

    [Theory]
    [InlineData("2020-02-27 00:00", 15.0 / 1440, 300, "2020-03-01T03:00:00")]
    [InlineData("2020-01-05", 7.0, 60, "2021-02-28")]
    [InlineData("yyyy-MM", 1.0, 50, "2004-03-01")]
    [InlineData("yyyy", 12.0, 30, "2030-01-01")]
    public void PlainNumbersOfAnyStepGetOneColumn(string start, double step, int count, string next)
    {
        var plain = CultureInfo.InvariantCulture;
        string Time(int n) => start.StartsWith('y')
            ? new DateTime(2000, 1, 1).AddMonths(n * (int)step).ToString(start, plain)
            : DateTime.Parse(start, plain).AddMinutes(Math.Round(n * step * 1440)).ToString("s");
        string path = Write("y.csv", "origin,y", Days(0, count).Select(n => $"{Time(n)},{n % 4}"));
        Assert.Equal("", Ifda.Succeed("fit", path, "--time", "origin", "--response", "y", "-o", model).Error);
        var forecast = new Csv(Ifda.Succeed("forecast", model, "--level", "0.9").Out);
        Assert.Equal(("origin,origin_,step,y,y_lo,y_hi", next), (forecast.Header, forecast.Texts("origin")[0]));
    }

    [Fact]
    public void RowsInAnotherZoneAreConvertedToTheModelsClock()
    {
        var start = new DateTimeOffset(2021, 6, 1, 0, 0, 0, TimeSpan.FromHours(9));
        string Hours(int from, int count, int zone) => Write($"{from}{zone}.csv", "t,y", Days(from, count)
            .Select(n => $"{start.AddHours(n).ToOffset(TimeSpan.FromHours(zone)):o},{n % 24 + n % 5}"));
        Ifda.Succeed("fit", Hours(0, 240, zone: 9), "--time", "t", "--response", "y", "-o", model);
        string own = Ifda.Succeed("forecast", model, Hours(240, 5, zone: 9)).Out;
        Assert.Equal("2021-06-11T05:00:00+09:00", new Csv(own).Texts("t")[0]);
        Ifda.Succeed("update", model, Hours(240, 5, zone: 0), "-o", model);
        Assert.Equal(own, Ifda.Succeed("forecast", model).Out);
    }

    [Fact]
    public void TheForecastsPageHasItsTitleUnitsFanAndNumbers()
    {
        string[] arguments = ["forecast", model, Table(0, Fitted + 7, Fitted), "--level", "0.8"];
        double[] highs = new Csv(Ifda.Succeed(arguments).Out).Numbers("High (kg)");
        var page = ReportPage.Of([.. arguments, "--title", "<i>Next week"]);
        Assert.Contains("<h1>&lt;i&gt;Next week</h1>", page.Html);
        Assert.Contains("p (kg)", page.Labels("forecast"));
        Assert.Contains("<tr><td>&lt;b&gt;</td><td>2021-05-30</td>", page.Html);
        Assert.All(highs, high => Assert.Contains(Invariant($">{high:F1}<"), page.Html));
        Assert.Equal(highs[..7], page.Panel("forecast", "=a").Heights("polyline", "213,94,0")[0][1..], Near);
        Assert.Contains("p (t)", ReportPage.Of([.. arguments, "--units", "t"]).Labels("forecast"));
    }

    [Fact]
    public void ALaggedRegressionsForecastHasItsNumbersAndUnitsToo()
    {
        string lagged = Fit("--period week --lag 1 --predictor p --method crm --basis-size 4".Split(' '));
        double low = new Csv(Ifda.Succeed("forecast", lagged, Table(0, Fitted)).Out).Numbers("p_min")[0];
        var page = ReportPage.Of("forecast", lagged, Table(0, Fitted));
        Assert.Contains(Invariant($"""<td>2021-05-24</td><td class="number">{low:F1}<"""), page.Html);
        Assert.Contains("p (kg)", page.Labels("forecast"));
        Fails(1, "no state to update", "update", lagged, Table(Fitted, 1), "-o", lagged);
    }

    [Fact]
    public void ThePagesOfFitAndPredictTellWhatWasFound()
    {
        var fit = ReportPage.Of([.. FitWords(), "--predictor", "heat", "--method", "dynamic", "--units", "t"]);
        Assert.Contains("p is highest on Saturday", fit.Text);
        Assert.Contains("Sat", fit.Labels("usual-1"));
        Assert.Contains("heat", fit.Labels("usual-2"));
        Assert.Contains("p (t)", fit.Labels("usual-2"));

        string[] arguments = ["predict", model, Table(0, Fitted + 7), "--observed"];
        var rows = new Csv(Ifda.Succeed(arguments).Out);
        IEnumerable<double> Misses(string limit) => rows.Numbers(limit)
            .Zip(rows.Numbers($"{limit}_observed"), (a, b) => Math.Abs(a - b))
            .Where((_, n) => n % Fitted >= Fitted - 7);
        double miss = Misses("Low (kg)").Concat(Misses("High (kg)")).Average();
        Assert.Matches($"After the training rows.*>14<.*>{Shown.Number(miss)}<", ReportPage.Of(arguments).Text);
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 2;

    private static IEnumerable<int> Days(int from, int count) => Enumerable.Range(from, count);

    private static int Heat(int day) => day * day % 23 * 10 / 18;

    private static bool IsStrike(int day) => day % 11 == 0;

    private static double Truth(int day) => 100 + (day % 7 == 5 ? 20 : 0) + 3 * Heat(day) - (IsStrike(day) ? 15 : 0);

    private static double Seen(int shop, int day) => Truth(day) + Math.Round(4 * Math.Sin(day * day + shop)) / 4;

    private static string Row(int shop, int day, bool isObserved = true)
    {
        double seen = Seen(shop, day);
        string values = isObserved ? Invariant($"{seen - 2},{seen + 2},{seen + day % 3 - 1}") : ",,";
        string state = IsStrike(day) ? "strike" : "open";
        return Invariant($"{Shops[shop]},{Monday.AddDays(day):yyyy-MM-dd},{values},{Heat(day)},{state}");
    }

    private static void Fails(int status, string message, params string[] arguments)
    {
        var run = Ifda.Run(arguments);
        Assert.Contains(message, run.Error);
        Assert.Equal((status, ""), (run.Status, run.Out));
    }

    private string Table(int from, int count, int observedUntil = int.MaxValue) => Write(
        $"{from}-{count}-{observedUntil}.csv", Header,
        Days(from, count).SelectMany(day => new[] { 0, 1 }, (day, shop) => Row(shop, day, day < observedUntil)));

    private string Write(string name, string header, IEnumerable<string> rows) =>
        scratch.Write(name, string.Join('\n', rows.Prepend(header)));

    private string[] FitWords() =>
        ["fit", Table(0, Fitted), "--id", "shop", "--time", "day", "--response", "p=low,high"];

    private string Fit(params string[] words)
    {
        Ifda.Succeed([.. FitWords(), .. words, "-o", scratch["model"]]);
        return scratch["model"];
    }
}
