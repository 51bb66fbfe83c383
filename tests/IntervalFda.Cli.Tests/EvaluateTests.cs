using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

public class EvaluateTests
{
    [Fact]
    public void ATestFileGivesTheErrorOfTheOraclesPredictions()
    {
        var result = JsonNode.Parse(
            Ifda.Succeed(Nyc.Command("evaluate", "--basis-size 8 --method crm --json --test", Nyc.Test)).Out)!;
        double[] Lower(string path) => new Csv(File.ReadAllText(path)).Numbers("humidity_min");
        double expected = Lower(Nyc.Test).Zip(Lower(DataFiles.Nyc("expected/crm.csv")), (a, b) => (a - b) * (a - b))
            .Average();
        Assert.Equal(["crm", "mean"], result["methods"]!.AsArray().Select(method => (string)method!["method"]!));
        Assert.Equal(expected, (double)result["methods"]![0]!["mse_lower"]!, 1e-6);
    }

    [Theory]
    [InlineData("--splits 3 --train 60", 3, "random splits")]
    [InlineData("--folds 3", 3, "folds")]
    [InlineData("--forward 2", 2, "steps forward in time")]
    public void TheTableTheJsonAndTheCsvTellOfTheSameSplits(string words, int count, string noun)
    {
        string Output(string format) =>
            Ifda.Succeed(Nyc.Command("evaluate", $"{words} --method cm,auto -B 50 --terms same-time {format}")).Out;
        Assert.Contains($"{count} {noun}", Output(""));
        var splits = new Csv(Output("--csv"));
        Assert.Equal(
            "split,method,amse_lower,amse_upper,mse_lower,mse_upper,r2_lower,r2_upper,coverage_lower,coverage_upper," +
            "curve_coverage_lower,curve_coverage_upper,width_lower,width_upper,chosen,chosen_penalty," +
            "interval_score_lower,interval_score_upper,skill,from,to,mae_lower,mae_upper", splits.Header);
        Assert.Equal(3 * count, splits.Count);
        var cm = JsonNode.Parse(Output("--json"))!["methods"]!.AsArray().Single(
            method => (string)method!["method"]! == "cm")!;
        Assert.Equal(
            splits.Numbers("amse_upper").Where((_, row) => row % 3 == 0).Average(), (double)cm["amse_upper"]!, 1e-12);
    }

    [Fact]
    public void HeldOutPredictionsAreThoseOfPredictBetweenTheSplitAndTheObservedLimits()
    {
        using var scratch = new Scratch();
        var run = Ifda.Succeed(Nyc.Command("evaluate", "--basis-size 8 --method crm --predictions - --test", Nyc.Test));
        string[] predicted = Ifda.Succeed("predict", Nyc.Model(scratch, "--method crm"), Nyc.Test, "--level", "0.95")
            .Out.TrimEnd().Split('\n');
        var (held, test) = (new Csv(run.Out), new Csv(File.ReadAllText(Nyc.Test)));
        Assert.Equal($"split,method,{predicted[0]},humidity_min_observed,humidity_max_observed", held.Header);
        Assert.All(run.Out.Split('\n').Zip(predicted).Skip(1),
            row => Assert.StartsWith($"1,crm,{row.Second},", row.First));
        Assert.Equal(2 * test.Count, held.Count);
        Assert.Equal(test.Numbers("humidity_max"), held.Numbers("humidity_max_observed")[test.Count..]);
        Assert.Equal([""], held.Texts("humidity_max_hi")[test.Count..].Distinct());
    }

    [Fact]
    public void ABacktestOfARandomWalkGivesItsDatesAndSaysThatNothingBeatsTheLastDay()
    {
        using var scratch = new Scratch();
        string[] command = Walk.Command("evaluate", scratch, "--method flm --forward year --from 2003");
        string text = Ifda.Succeed([.. command, "--predictions", scratch["held.csv"]]).Out;
        Assert.Contains("2 steps forward in time (2003-01-06 to 2004-12-26)", text);
        Assert.Contains("No method beats the baseline 'last'", text);
        var steps = new Csv(Ifda.Succeed([.. command, "--csv"]).Out);
        Assert.Equal(["2003-01-06", "2004-01-05"], steps.Texts("from").Distinct());
        Assert.Equal(["2004-01-04", "2004-12-26"], steps.Texts("to").Distinct());
        var (held, days) = (new Csv(File.ReadAllText(scratch["held.csv"])), new Csv(File.ReadAllText(command[1])));
        int row = Array.IndexOf(held.Texts("method"), "last") + 2, day = days.Texts("date").IndexOf("2003-01-08");
        Assert.Equal(("a", "2003-01-08"), (held.Texts("name")[row], held.Texts("date")[row]));
        Assert.Equal(days.Numbers("p_max")[day - 3], held.Numbers("p_max")[row]);
        Assert.Equal(days.Numbers("p_max")[day], held.Numbers("p_max_observed")[row]);
    }

    [Theory]
    [InlineData("--forward week", "or year or month")]
    [InlineData("--from 3/4/2003", "Give a date as")]
    [InlineData("--from 2003 --folds 3", "Give only one of")]
    public void ABacktestThatCannotBeMeantIsRefused(string words, string remedy)
    {
        using var scratch = new Scratch();
        Assert.Contains(remedy, Ifda.Run(Walk.Command("evaluate", scratch, words)).Error);
    }

    [Fact]
    public void PredictionsOverwriteNeitherTheDataNorTheResult()
    {
        using var scratch = new Scratch();
        string[] command = Walk.Command("evaluate", scratch, "--predictions");
        Assert.Contains("would overwrite an input", Ifda.Run([.. command, command[1]]).Error);
        Assert.Contains("the same file", Ifda.Run([.. command, scratch["a.csv"], "-o", scratch["a.csv"]]).Error);
    }

    [Fact]
    public void TheStudyWritesARowForEachCaseAndMethod()
    {
        var rows = new Csv(Ifda.Succeed("study", "--replications", "2", "--csv").Out);
        Assert.Equal(
            ("case,method,amse_lower,amse_upper,coverage_lower,coverage_upper", 24), (rows.Header, rows.Count));
        Assert.Equal(["flm", "cm", "crm", "bcrm", "mcm", "mean"], rows.Texts("method")[..6]);
        Assert.Equal(rows.Texts("method").Select(name => name == "mcm"),
            rows.Texts("coverage_lower").Select(cell => cell != ""));
    }

    [Fact]
    public void SimulatedDataCanBePipedIntoFit()
    {
        string data = Ifda.Succeed("simulate", "--case", "3", "--curves", "40", "--points", "15").Out;
        Assert.Equal(600, new Csv(data).Count);
        var run = Ifda.Pipe(System.Text.Encoding.UTF8.GetBytes(data),
            "fit - --id curve --time time --response y --predictor x3".Split(' '));
        Assert.Matches(@"Curves +40\nResponse +y: 15 points", run.Out);
    }
}
