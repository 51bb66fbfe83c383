using System.Text;
using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

/// <summary>Options and messages as JSON.</summary>
public class ProgramInterfaceTests
{
    private const string Sums = "\"a,b\",\"c=d:e\",f\nx,1,2\nx,3,4\n";

    [Theory]
    [InlineData("""{"id": "a,b", "value": "c=d:e"}""", "\"a,b\",c=d:e_min,c=d:e_max\nx,1,3\n")]
    [InlineData("""{"id": ["a,b"], "value": {"v": ["c=d:e", "f"]}, "by": null}""", "\"a,b\",v_min,v_max\nx,1,4\n")]
    public void A_name_may_hold_any_sign(string options, string expected) =>
        Assert.Equal(expected, Ifda.Pipe(Encoding.UTF8.GetBytes(Sums), "aggregate", "-", "--options", options).Out);

    [Theory]
    [InlineData("""{"basis-sise": 3}""", "There is no argument --basis-sise.")]
    [InlineData("""{"scalar": "yes"}""", "--scalar cannot be 'yes'. Give true or false.")]
    [InlineData("""{"penalty": true}""", "--penalty needs a value.")]
    [InlineData("""{"seed": 2}""", "--seed is given twice.")]
    [InlineData("""{"response": {"y": {"upper": "b", "lower": "a"}}}""", "'y' is no variable")]
    [InlineData("[1]", "--options is no object.")]
    [InlineData("{", "--options is no JSON")]
    public void Bad_options_are_bad_usage(string options, string message)
    {
        var run = Ifda.Run("fit", "-", "--seed", "1", "--options", options);
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void An_error_gives_its_code_its_place_and_its_remedy()
    {
        byte[] table = Encoding.UTF8.GetBytes("id,y\na,1\na,2\na,-9999\n");
        using StringWriter error = new();
        var terminal = new Terminal(
            () => new MemoryStream(table), TextWriter.Null, error, false, TestContext.Current.CancellationToken);
        Assert.Equal(1, Program.Run(["aggregate", "-", "--id", "id", "--value", "y"], terminal with { IsJson = true }));
        var said = JsonNode.Parse(error.ToString())!;
        string Field(string name) => said[name]!.ToJsonString();
        Assert.Equal(
            """ "error" "gap-code" ["missing"] "y" 4""",
            $" {Field("kind")} {Field("code")} {Field("options")} {Field("column")} {Field("row")}");
        Assert.Contains("say so (--missing -9999)", (string?)said["text"]);
        var parts = said["parts"]!.AsArray();
        Assert.Equal((string?)said["text"], string.Concat(parts.Select(part => (string?)part!["text"])));
        Assert.Equal(-9999, (double)parts.First(part => part!["option"] is not null)!["value"]!);
    }
}
