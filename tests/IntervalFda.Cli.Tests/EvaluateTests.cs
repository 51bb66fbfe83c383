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
    [InlineData("--splits 3 --train 60", "3 random splits")]
    [InlineData("--folds 3", "3 folds")]
    [InlineData("--forward 3", "3 steps forward in time")]
    public void TheTableTheJsonAndTheCsvTellOfTheSameSplits(string words, string caption)
    {
        string Output(string format) =>
            Ifda.Succeed(Nyc.Command("evaluate", $"{words} --method cm,auto -B 50 {format}")).Out;
        Assert.Contains(caption, Output(""));
        var splits = new Csv(Output("--csv"));
        Assert.Equal(
            "split,method,amse_lower,amse_upper,mse_lower,mse_upper,r2_lower,r2_upper,coverage_lower,coverage_upper," +
            "curve_coverage_lower,curve_coverage_upper,width_lower,width_upper,chosen,chosen_penalty", splits.Header);
        Assert.Equal(9, splits.Count);
        var cm = JsonNode.Parse(Output("--json"))!["methods"]!.AsArray().Single(
            method => (string)method!["method"]! == "cm")!;
        Assert.Equal(
            splits.Numbers("amse_upper").Where((_, row) => row % 3 == 0).Average(), (double)cm["amse_upper"]!, 1e-12);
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
