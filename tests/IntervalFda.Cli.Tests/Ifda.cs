namespace IntervalFda.Cli.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Ifda(int Status, string Out, string Error)
{
    public static Ifda Run(params string[] arguments) => Pipe([], arguments);

    public static Ifda Pipe(byte[] input, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var terminal = new Terminal(
            () => new MemoryStream(input), output, error, false, TestContext.Current.CancellationToken);
        var run = new Ifda(Program.Run(arguments, terminal), output.ToString(), error.ToString());
        Assert.False((run.Out + run.Error).Contains('\uFDD0'), "A message was shown with its tags.");
        return run;
    }

    /// <summary>A run that must succeed.</summary>
    public static Ifda Succeed(params string[] arguments)
    {
        var run = Run(arguments);
        Assert.True(run.Status == 0, run.Error);
        return run;
    }
}
