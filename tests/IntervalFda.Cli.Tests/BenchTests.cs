using System.Text.Json.Nodes;

namespace IntervalFda.Cli.Tests;

public class BenchTests
{
    private static readonly JobSize Tiny = new(12, 6, 1, 4);

    [Fact]
    public void TheTableHasARowForEachBackEndInTheOrderGiven()
    {
        string[] lines = Ifda.Succeed(Command("--backend mathnet,cpu")).Out.TrimEnd().Split('\n');
        Assert.StartsWith("12 curves, 6 points, 3 predictors, K = 6, on ", lines[0]);
        Assert.Equal(6, lines.Length);
        Assert.All(lines[2..], line => Assert.Equal(8, line.Count(character => character == '|')));
        Assert.Matches(@"^\| mathnet \|.*\| 1\.00 \| 0 \| yes \|$", lines[4]);
        Assert.Matches(@"^\| cpu \|.*e-1\d \| yes \|$", lines[5]);
    }

    [Fact]
    public void JsonHasTheShapeAndEachBackEndsTime()
    {
        var json = JsonNode.Parse(Ifda.Succeed(Command("--backend cpu --threads 1 --predictors 1 --json")).Out)!;
        Assert.Equal([12, 6, 1, 6], "curves points predictors basis_size".Split(' ').Select(key => (int)json[key]!));
        var cpu = Assert.Single(json["backends"]!.AsArray())!;
        Assert.EndsWith(", 1 thread", (string)cpu["name"]!);
        Assert.True((double)cpu["seconds_per_resample"]! > 0);
        Assert.InRange((double)cpu["difference"]!, 0, 1e-9);
        Assert.True((bool)cpu["agrees"]!);
    }

    [Fact]
    public void ABackEndThatFailsOrDisagreesIsAnErrorAfterTheOthersAreShown()
    {
        using StringWriter output = new() { NewLine = "\n" };
        var terminal = new Terminal(() => Stream.Null, output, output, false, TestContext.Current.CancellationToken);
        BenchCommand.Target[] targets =
        [
            new("cuda", 0, () => throw new IntervalFdaException("The driver is gone.")),
            new("opencl", 1, () => new HostBackend(new OtherSeed())),
            new("cpu", null, () => Backend.Cpu()),
        ];
        var error = Assert.Throws<IntervalFdaException>(() => BenchCommand.Run(terminal, Tiny, targets, 0.01, false));
        Assert.StartsWith("The driver is gone. The opencl 1 back end disagrees", error.Message);
        Assert.Matches(@"\| cuda 0 .* FAILED \|\n\| opencl 1 .* NO \|\n\| cpu .* yes \|\n$", output.ToString());
    }

    [Theory]
    [InlineData("--curves 1", "--curves cannot be 1. Give 2 or more.")]
    [InlineData("--points 0", "--points cannot be 0")]
    [InlineData("--predictors 0", "--predictors cannot be 0")]
    [InlineData("--predictors 501", "can be at most 4000")]
    [InlineData("--points 5 --basis-size 6", "Give at most 5")]
    [InlineData("--backend auto", "--backend cannot be 'auto'")]
    [InlineData("--backend mathnet --threads 2", "Only the cpu back end")]
    [InlineData("--threads 0", "(--threads) is 0")]
    [InlineData("--seconds 0", "(--seconds) is 0")]
    public void BadOptionsAreNamed(string words, string message)
    {
        var run = Ifda.Run(["bench", .. words.Split(' ')]);
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(message, run.Error);
    }

    private static string[] Command(string words) => $"bench --curves 12 --points 6 --seconds 0.02 {words}".Split(' ');

    private sealed class OtherSeed : Engine
    {
        private readonly MathNetEngine inner = new();

        public override BackendInfo Info => inner.Info;

        public override IResampler Prepare(ResamplingProblem problem) => inner.Prepare(problem with { Seed = 2 });

        public override BandEdges Band(
            BandProblem problem, Action<int>? progress, CancellationToken cancellation) =>
            inner.Band(problem, progress, cancellation);
    }
}
