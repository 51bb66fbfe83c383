namespace IntervalFda.Cli.Tests;

/// <summary>Real processes, stopped by real signals.</summary>
public sealed class CheckpointTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void A_fit_that_is_killed_at_random_moments_ends_with_the_bits_of_an_unbroken_one()
    {
        // With a save every 10 ms, many kills fall within one. The first saves may be small, with no resample yet.
        string summary = shell.Succeed("""
            long="$fit -B 200001 --keep 300"
            for threads in 1 2 3 1; do
              touch mark
              IFDA_CHECKPOINT_SECONDS=0.01 $long --threads $threads --checkpoint c >/dev/null &
              while [[ ! c -nt mark || $(stat -c %s c) -lt 50000 ]] && kill -0 $!; do sleep 0.01; done
              sleep 0.$((RANDOM % 2))$((RANDOM % 10))
              kill -KILL $!
              wait $!
            done
            $long --checkpoint c -o resumed.ifda && $long -o unbroken.ifda >/dev/null && cmp resumed.ifda unbroken.ifda
            """);
        Assert.Matches(@"Shares .*checkpoint [\d.]+%", summary);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_saves_what_has_been_made(string signal)
    {
        // The pause between saves is far longer than the test, and a smaller B is refused with the count.
        var run = shell.Run($$"""
            for seconds in 1 3 9; do
              timeout --preserve-status --signal {{signal}} $seconds $fit -B 2e9 --checkpoint c
              status=$?
              ! $fit -B 1 --checkpoint c 2>refusal && break
              rm -f c
            done
            exit $status
            """);

        Assert.Equal(130, run.Status);
        Assert.Matches(@"The checkpoint c holds [\d,]+ resamples", shell.Read("refusal"));
    }

    [Theory]
    [InlineData("--checkpoint m -o m", "same file")]
    [InlineData("--checkpoint nyc/train.csv", "overwrite an input")]
    [InlineData("--checkpoint /dev/null", "regular file")]
    public void A_path_that_would_lose_something_is_refused(string words, string message) =>
        Assert.Contains(message, shell.Run($"$fit {words}").Error);
}
