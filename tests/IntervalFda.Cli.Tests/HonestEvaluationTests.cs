using System.Text.Json.Nodes;
using static System.FormattableString;

namespace IntervalFda.Cli.Tests;

/// <summary>What evaluate compares and holds out when nobody says, and what it tells of each fit's knowledge.</summary>
public class HonestEvaluationTests
{
    private const string Weekly = "--time date --period week --response y";

    [Theory]
    [InlineData("--predictor y --lag 1 --method crm", false)]
    [InlineData("--predictor y --predictor x --lag y=1 --method crm", true)]
    [InlineData("--predictor y --predictor x --lag y=1 --method additive", true)]
    [InlineData("--predictor y --predictor x --lag y=1 --method additive --terms same-time,past", false)]
    public void AFitThatUsesLaterTimesIsLabelled(string words, bool usesLaterTimes)
    {
        using var scratch = new Scratch();
        string table = Days(scratch["days.csv"], 0, 210);
        string[] later = usesLaterTimes ? ["x"] : [];
        var evaluation = JsonNode.Parse(Run("evaluate", table, $"{Weekly} {words} --forward 1 --json").Out)!;
        Assert.Equal(later, evaluation["later_times"]!.AsArray().GetValues<string>());
        string text = Run("evaluate", table, $"{Weekly} {words} --forward 1").Out;
        Assert.Equal(usesLaterTimes, text.Contains("Later times of x"));
        Assert.Contains("y (lag 1)", text);
        Assert.Equal(usesLaterTimes, Run("fit", table, $"{Weekly} {words}").Out.Contains("Later times"));
    }

    [Fact]
    public void TheSummaryOfASavedModelShowsEveryLag()
    {
        using var scratch = new Scratch();
        const string Lags = "--predictor y --predictor y2=y --predictor x --lag y=1 --lag y2=2 --method crm -o";
        Run("fit", Days(scratch["days.csv"], 0, 140), $"{Weekly} {Lags}", scratch["m.ifda"]);
        string summary = Ifda.Succeed("show", scratch["m.ifda"]).Out;
        Assert.Matches(@"y: .*, lag 1\n.*y2: .*, lag 2\n.*x: .*, no lag\n", summary);
    }

    [Theory]
    [InlineData($"{Weekly} --predictor x", "forward")]
    [InlineData("--id date --response y --predictor x", "forward")]
    [InlineData("--scalar --response y --predictor x", "random")]
    public void DatesDecideHowCurvesAreHeldOut(string words, string validation)
    {
        using var scratch = new Scratch();
        var run = Run("evaluate", Days(scratch["days.csv"], 0, 140), $"{words} --method crm --json");
        Assert.Equal(validation, (string?)JsonNode.Parse(run.Out)!["validation"]);
    }

    [Fact]
    public void ATestFileBeforeTheTrainingDataIsRefusedOnlyForAForecast()
    {
        using var scratch = new Scratch();
        var (early, late) = (Days(scratch["early.csv"], 0, 70), Days(scratch["late.csv"], 70, 70));
        string[] command = ["evaluate", late, .. $"{Weekly} --predictor x --method crm --test".Split(' '), early];
        Ifda.Succeed(command);
        Assert.Contains("fitted to its own future", Ifda.Run([.. command, "--lag", "1"]).Error);
    }

    [Fact]
    public void AnOptionOfSomeMethodsLeavesTheOthersIn()
    {
        using var scratch = new Scratch();
        const string Options = "--estimator pls --components 2 -B 20 --terms same-time --forward 1 --csv";
        var run = Run("evaluate", Days(scratch["days.csv"], 0, 140), $"{Weekly} --predictor x {Options}");
        Assert.Equal(
            ["flm", "cm", "crm", "bcrm", "mcm", "auto", "additive", "mean", "week", "seasonal"],
            new Csv(run.Out).Texts("method"));
    }

    [Fact]
    public void AMethodThatCannotBeFittedIsLeftOutUnlessItWasNamed()
    {
        using var scratch = new Scratch();
        string[] command =
            ["evaluate", Days(scratch["days.csv"], 0, 21), .. $"{Weekly} --predictor x --folds 3".Split(' ')];
        var run = Ifda.Succeed(command);
        Assert.Contains("leaves out auto, additive", run.Error);
        Assert.Contains("crm", run.Out);
        Assert.Contains("needs at least 3 curves", Ifda.Run([.. command, "--method", "crm,additive"]).Error);
    }

    [Fact]
    public void MoreLevelsThanALinearMethodTakesAreRefusedBeforeItsWork()
    {
        using var scratch = new Scratch();
        var rows = Enumerable.Range(0, 1200).Select(row => $"{row % 7},level{row % 600}");
        File.WriteAllLines(scratch["levels.csv"], rows.Prepend("y,f"));
        string[] command = [scratch["levels.csv"], .. "--scalar --response y --predictor f".Split(' ')];
        Assert.Contains("600 levels, and this method takes", Ifda.Run(["fit", .. command, "--method", "crm"]).Error);
        Assert.Matches("Method +additive", Ifda.Succeed(["fit", .. command]).Out);
        var run = Ifda.Succeed(["evaluate", .. command, "--splits", "1"]);
        Assert.Contains("leaves out flm, cm, crm, ccrm, bcrm, mcm.", run.Error);
        Assert.Contains("additive", run.Out);
    }

    [Fact]
    public void MondaysThatLaterWeekendsWouldDropAreTestedWrittenAndDrawn()
    {
        using var scratch = new Scratch();
        string table = Days(scratch["days.csv"], 0, 280, firstWeekend: 140);
        const string Daily = "--time date --period day --lag 1 --response y --predictor y --method crm";
        var run = Run(
            "evaluate", table, $"{Daily} --forward month --from 2018-03 --predictions - --report", scratch["r.html"]);
        Assert.Contains("2018-03-05", new Csv(run.Out).Texts("day"));
        Assert.Contains("The backtest of crm", File.ReadAllText(scratch["r.html"]));
    }

    private static Ifda Run(string command, string table, string words, params string[] paths) =>
        Ifda.Succeed([command, table, .. words.Split(' '), .. paths]);

    /// <summary>Days counted from Monday 2018-01-01, on which y follows x.</summary>
    private static string Days(string path, int first, int count, int firstWeekend = 0)
    {
        var random = new Random(first);
        var rows = from day in Enumerable.Range(first, count)
                   where day % 7 < 5 || day >= firstWeekend
                   let x = random.NextDouble()
                   select Invariant($"{new DateOnly(2018, 1, 1).AddDays(day):O},{x + random.NextDouble():F3},{x:F3}");
        File.WriteAllLines(path, rows.Prepend("date,y,x"));
        return path;
    }
}
