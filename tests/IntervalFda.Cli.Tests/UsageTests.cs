namespace IntervalFda.Cli.Tests;

/// <summary>Help, exit statuses and messages.</summary>
public class UsageTests
{
    public static TheoryData<string> CommandNames =>
        ["fit", "predict", "evaluate", "show", "coefficients", "aggregate", "example", "simulate", "study", "devices",
            "inspect", "bench", "forecast", "update"];

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void HelpShowsAnExampleAndTheReferenceListsEveryOption(string command)
    {
        string help = Ifda.Succeed(command, "--help").Out;
        Assert.Matches($@"Examples:\n(.*\n)*  .*ifda {command}", help);
        string reference = string.Concat(File.ReadAllText(Path.Combine(DataFiles.Root, "docs", "cli.md")),
            File.ReadAllText(Path.Combine(DataFiles.Root, "docs", "data.md")));
        var options = help.Split(' ', ',', '\n').Where(word => word.StartsWith("--", StringComparison.Ordinal));
        Assert.All(options, option => Assert.Contains($"`{option.TrimEnd('.', ';', ':', ')', '`')}", reference));
    }

    [Theory]
    [InlineData("fit", "--method best", "--method cannot be 'best'. Give one of mcm,")]
    [InlineData("fit", "-B 1.000", "--resamples cannot be '1.000'")]
    [InlineData("fit", "-B 0", "(--resamples)")]
    [InlineData("fit", "--threads abc", "--threads cannot be 'abc'. Give a whole number")]
    [InlineData("fit", "--device first", "--device cannot be 'first'. Give a whole number")]
    [InlineData("fit", "--seed -1", "--seed cannot be '-1'")]
    [InlineData("fit", "--penalty 0,5", "a number with a decimal point")]
    [InlineData("fit", "--basis-size wind=4", "names 'wind', which is no variable here")]
    [InlineData("fit", "--method mcm --estimator pls",
        "The estimator pls is not offered with the method mcm")]
    [InlineData("fit", "--verbose", "'--verbose'")]
    [InlineData("evaluate", "--folds 5 --splits 5", "Give only one of")]
    [InlineData("evaluate", "--train 117", "Give 2 to 116 (--train)")]
    [InlineData("evaluate", "--level 95", "Give a share between 0 and 1")]
    public void BadUsageIsOneLineAndStatusTwo(string command, string words, string message) =>
        Fails(Ifda.Run(Nyc.Command(command, words)), 2, message);

    [Theory]
    [InlineData("--basis-size 25", "too few for 25 basis functions")]
    [InlineData("--log dewpoint", "has no logarithm")]
    [InlineData("-o no/such/folder/m.ifda", "its folder does not exist")]
    public void AFailedRunIsOneLineAndStatusOne(string words, string message) =>
        Fails(Ifda.Run(Nyc.Command("fit", words)), 1, message);

    [Fact]
    public void NoOutputOverwritesAnInput()
    {
        using var scratch = new Scratch();
        string model = Nyc.Model(scratch, "--method cm");
        Fails(Ifda.Run("predict", model, Nyc.Test, "-o", Path.Combine(scratch.Folder, ".", "nyc.ifda")), 2,
            "would overwrite");
        Ifda.Succeed("show", model);
    }

    [Fact]
    public void SwappedArgumentsSayThatTheTableIsNoModel() =>
        Fails(Ifda.Run("predict", Nyc.Test, Nyc.Test), 1, "test.csv is not an IntervalFda model");

    [Fact]
    public void AnInterruptionIsStatus130AndLeavesTheOldModel()
    {
        using var scratch = new Scratch();
        using StringWriter output = new(), error = new();
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        string[] arguments = Nyc.Command("fit", "-B 2e9 --backend cpu -o", scratch.Write("m.ifda", "old"));
        Assert.Equal(130, Program.Run(arguments, new(() => Stream.Null, output, error, false, source.Token)));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void AWarningThatCannotBeShownDoesNotCostTheResult()
    {
        using StringWriter output = new();
        using FullWriter error = new();
        var terminal = new Terminal(() => Stream.Null, output, error, false, TestContext.Current.CancellationToken);
        Assert.Equal(0, Program.Run(Nyc.Command("fit", "--method bcrm"), terminal));
        Assert.Contains("bcrm", output.ToString());
    }

    [Fact]
    public void NoArgumentsShowHelpAsAnError()
    {
        var run = Ifda.Run();
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains("Commands:", run.Error);
    }

    private static void Fails(Ifda run, int status, string message)
    {
        Assert.Equal((status, ""), (run.Status, run.Out));
        Assert.Matches(@"^ifda: error: .*\n$", run.Error);
        Assert.Contains(message, run.Error);
    }

    private sealed class FullWriter : StringWriter
    {
        public override void WriteLine(string? value) => throw new IOException("No space left on device");
    }
}
