using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

/// <summary>The response is 2x ± 10, plus 1 in every other row, and x has no width.</summary>
public sealed class PlainCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Model => scratch["model.ifda"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void WithNoMethodTheWidthIsPredicted()
    {
        Assert.DoesNotContain("Widths are off", Fit());
        var predicted = new Csv(Ifda.Succeed("predict", Model, scratch["data.csv"]).Out);
        Assert.Equal(-7.5, predicted.Numbers("y_min")[0], 0.2);
        Assert.Equal(12.5, predicted.Numbers("y_max")[0], 0.2);
    }

    [Fact]
    public void ANamedMethodThatMissesTheWidthSaysSoWithTheRemedy()
    {
        Assert.Matches("Widths are off .* --method auto", Fit("--method", "mcm"));
        Assert.Equal(0, (double)JsonNode.Parse(Ifda.Succeed("show", Model, "--json").Out)!["width_ratio"]!, 1e-9);
    }

    [Fact]
    public void TheTrainingDataAreSavedOnlyOnRequest()
    {
        Fit();
        Assert.DoesNotContain("patient", File.ReadAllText(Model));
        Assert.Contains("--keep-data", Ifda.Run("show", Model, "--fitted").Error);

        Fit("--keep-data");
        var fitted = new Csv(Ifda.Succeed("show", Model, "--fitted").Out);
        Assert.Equal(("patient2", -6), (fitted.Texts("id")[1], fitted.Numbers("y_min_observed")[1]));
    }

    private string Fit(params string[] options)
    {
        var rows = Enumerable.Range(1, 60).Select(x => $"patient{x},{x},{2 * x - 10 + x % 2},{2 * x + 10 + x % 2}");
        string data = scratch.Write("data.csv", string.Join('\n', rows.Prepend("who,x,y_min,y_max")));
        string[] layout = ["--scalar", "--id", "who", "--response", "y", "--predictor", "x"];
        return Ifda.Succeed(["fit", data, .. layout, "-o", Model, .. options]).Out;
    }
}
