namespace IntervalFda.Cli.Tests;

/// <summary>The reports of dated data.</summary>
public sealed class CalendarReportTests : IDisposable
{
    private const string Blue = "0,114,178", Vermilion = "213,94,0", Green = "0,158,115", Black = "34,34,34";

    private readonly Scratch scratch = new();

    private string Model => scratch["model.ifda"];

    private string Out => scratch["out.csv"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheFanRunsFromTheLastObservationThroughTheForecast()
    {
        string data = Fit();
        var page = ReportPage.Of("predict", Model, data, "--level", "0.9", "-o", Out);
        var (observed, predicted) = (Read(data), Read(Out));
        var plot = page.Panel("forecast", "b");
        double[] Ahead(string limit, string column) =>
            [observed.Numbers(limit)[^1], .. predicted.Numbers(column)[^7..]];
        Same(observed.Numbers("p_max")[^21..], plot.Heights("polyline", Black)[^1], 0.02);
        Same(Ahead("p_min", "p_min"), plot.Heights("polyline", Blue).Single(), 0.02);
        Same(Ahead("p_max", "p_max").Concat(predicted.Numbers("p_max_hi")[^7..]).Order(),
            plot.Heights("polygon", Vermilion).Single().Order(), 0.02);
        Assert.Contains("2004-12-27", page.Labels("forecast"));
    }

    [Fact]
    public void AFileOfOnePeriodStillGivesTheFanItsHistory()
    {
        string[] lines = File.ReadAllLines(Fit());
        string week = scratch.Write("week.csv", string.Join('\n', [lines[0], .. lines[^7..]]));
        var plot = ReportPage.Of("predict", Model, week).Panel("forecast", "b");
        Same(Read(week).Numbers("p_max"), plot.Heights("polyline", Black)[^1], 0.02);
    }

    [Fact]
    public void AForecastOfNumberedPeriodsIsDrawnAsCurves()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 30 * 5).Select(n => $"{1990 + n / 5},{n % 5},{random.Next(50)},{60 + n % 7}");
        string data = scratch.Write("ages.csv", string.Join('\n', ["year,age,m_min,m_max", .. rows]));
        Ifda.Succeed("fit", data, "--id", "year", "--time", "age", "--lag", "1", "--response", "m", "--predictor", "m",
            "--method", "crm", "-o", Model);
        var plot = ReportPage.Of("forecast", Model, data, "--horizon", "2", "--level", "0.8", "-o", Out)
            .Panel("forecast", "2021");
        Same(Read(Out).Numbers("m_min")[^5..], plot.Heights("polyline", Blue).Single(), 0.1);
    }

    [Fact]
    public void NestedBandsEachBeginWhereTheNarrowerEnds()
    {
        Fit();
        static DatedLimits Between(double lower, double upper) => new([10, 11], [lower, lower], [upper, upper]);
        FanBand[] bands = [new(0.95, Between(1, 5), Between(5, 9)), new(0.5, Between(3, 5), Between(5, 7))];
        var fan = new Fan("s", new([], [], []), Between(4, 6), bands);
        using var html = new StringWriter { NewLine = "\n" };
        Page.Write(html, "", page => page.Figures(FanFigure.Of([fan], "y", isLog: false)));
        double[][] shades = new ReportPage(html.ToString()).Panel("forecast", "s").Heights("polygon", Blue);
        Same([3, 4, 1, 3], shades.SelectMany(shade => new[] { shade.Min(), shade.Max() }), 0.01);
    }

    [Fact]
    public void ErrorsOnTrainingCurvesAreKeptApartFromThoseOnNewOnes()
    {
        string[] command = Walk.Command("fit", scratch, "--method crm --log p -o");
        string data = command[1];
        string[] lines = File.ReadAllLines(data);
        // The first 105 weeks, of which the first is only a predictor.
        var early = lines.Where(line => line == lines[0] || string.CompareOrdinal(line[2..], "2003-01-06") < 0);
        command[1] = scratch.Write("early.csv", string.Join('\n', early));
        Ifda.Succeed([.. command, Model]);

        var mixed = ReportPage.Of("predict", Model, data);
        Assert.Contains("Error on 208 training curves", mixed.Text);
        Assert.Contains("Error on 206 new curves", mixed.Text);
        Assert.Contains("RMSE of log p", mixed.Labels("by-date"));
        var training = ReportPage.Of("predict", Model, command[1]);
        Assert.Contains("was fitted to 208 of these curves", training.Text);
        Assert.Contains("Fitted lower", training.Labels("predicted"));
        // Other prices with the same names and dates are new.
        string other = scratch.Write("other.csv", string.Join("1\n", lines).Replace("p_max1", "p_max"));
        Assert.DoesNotContain("training curves", ReportPage.Of("predict", Model, other).Text);
    }

    [Fact]
    public void ScalarTrainingRowsAreRecognisedAmongNewOnes()
    {
        string[] rows = [.. Enumerable.Range(0, 30).Select(n => $"{n * n % 31},{n * n % 31 + 1},{n},{2 * n}")];
        string Table(string name, IEnumerable<string> some) =>
            scratch.Write(name, string.Join('\n', some.Prepend("y_min,y_max,x_min,x_max")));
        Ifda.Succeed("fit", Table("a.csv", rows[4..24]), "--response", "y", "--predictor", "x", "-o", Model);
        var page = ReportPage.Of("predict", Model, Table("b.csv", rows));
        Assert.Contains("Error on 20 training observations", page.Text);
        Assert.Contains("Error on 10 new observations", page.Text);
    }

    [Fact]
    public void ABacktestIsBrokenDownAsItsPredictionsAre()
    {
        string[] command = Walk.Command("evaluate", scratch, "--method crm --forward year --from 2002 --csv");
        var page = ReportPage.Of([.. command, "-o", Out, "--predictions", scratch["held.csv"]]);
        var held = new Csv(string.Join('\n', File.ReadLines(scratch["held.csv"])
            .Where((line, n) => n == 0 || line.Contains(",crm,"))));
        double[] Of(string column) => [.. held.Numbers($"p_min{column}"), .. held.Numbers($"p_max{column}")];
        double[] observed = Of("_observed"), predicted = Of(""), low = Of("_lo"), high = Of("_hi");
        string[] dates = held.Texts("date");
        var years = Enumerable.Range(0, observed.Length).GroupBy(n => dates[n % dates.Length][..4]).ToList();
        Same(years.Select(year => Math.Sqrt(year.Average(n => Math.Pow(observed[n] - predicted[n], 2)))),
            page.Panel("by-date", "Error").Dots(Green), 0.002);
        Same(years.Select(year => year.Average(n => low[n] <= observed[n] && observed[n] <= high[n] ? 100.0 : 0)),
            page.Panel("by-date", "Coverage").Dots(Green), 0.02);
        Assert.Subset(page.Labels("by-series").ToHashSet(), new HashSet<string> { "a", "b", "last (baseline)" });
        Assert.Contains("2003-01", page.Labels("backtest"));
    }

    [Fact]
    public void TheRunningSkillEndsAtTheSkill()
    {
        string[] command = Walk.Command("evaluate", scratch);
        var data = Tables.IntervalTable.Read(command[1], new()
        {
            Id = ["name"],
            Time = ["date"],
            Period = Period.Week,
            Response = "p",
            Predictors = [new("p") { Lag = 1 }],
        }, TestContext.Current.CancellationToken);
        var evaluation = IntervalRegression.Evaluate(
            new(data.Response!, data.Predictors) { Previous = data.Previous },
            new() { Methods = [Method.Cm], Validation = Validation.Yearly(new(2002, 11, 1)), KeepPredictions = true },
            cancellation: TestContext.Current.CancellationToken);
        var (days, saved) = Breakdown.RunningSkill(
            evaluation.Listed[0].Predictions.Select(ComparedCurves.Of),
            evaluation.Baseline.Predictions.Select(ComparedCurves.Of), Timeline.Of(data)!.Day);
        Assert.Equal(new DateOnly(2004, 12, 26), Timeline.Date(days[^1]));
        Assert.Equal(evaluation.Listed[0].Skill.Value, saved[^1], 1e-10);
    }

    [Fact]
    public void TheNamesUnderBoxesAreSlantedWhereTheyWouldTouch()
    {
        static bool IsSlanted(ReportPage page, string figure) => page.Figures[figure].Descendants()
            .First(text => text.Name.LocalName == "text" && text.Value == "crm")
            .Attribute("transform")!.Value.Contains("rotate");
        var page = ReportPage.Of(Walk.Command("evaluate", scratch, "--forward 2 -B 20 --method flm,cm,crm,bcrm,mcm"));
        Assert.True(IsSlanted(page, "mse"));
        Assert.False(IsSlanted(page, "coverage"));
    }

    [Fact]
    public void ErrorsInLogsSaySo()
    {
        Assert.Matches(@"forward MSE \S+ in logs",
            Ifda.Succeed(Walk.Command("fit", scratch, "--method auto --log p -B 20")).Out);
        Assert.Matches(@"Monte Carlo error +\S+ in logs",
            Ifda.Succeed(Walk.Command("fit", scratch, "--method mcm --log p")).Out);
    }

    private static Csv Read(string path) => new(File.ReadAllText(path));

    private static void Same(IEnumerable<double> expected, IEnumerable<double> drawn, double tolerance) =>
        Assert.Equal(expected, drawn, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>Saves a model of the walks, and gives the path of their table.</summary>
    private string Fit()
    {
        string[] command = Walk.Command("fit", scratch, "--method crm -o");
        Ifda.Succeed([.. command, Model]);
        return command[1];
    }
}
