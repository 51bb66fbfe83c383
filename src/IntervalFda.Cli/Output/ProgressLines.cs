namespace IntervalFda.Cli;

/// <summary>Progress for a program that runs the tool: a line twice a second, once the work has lasted.</summary>
internal sealed class ProgressLines : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly ManualResetEventSlim finished = new();
    private readonly Thread speaker;
    private double done;

    public ProgressLines(string label, Terminal terminal)
    {
        speaker = new Thread(() =>
        {
            while (!finished.Wait(Pause))
            {
                terminal.SayProgress($"{label} {(int)(100 * Volatile.Read(ref done))}%");
            }
        });
        speaker.Start();
    }

    public static bool AreWanted => Environment.GetEnvironmentVariable("IFDA_PROGRESS") == "lines";

    public void Report(double value) => Volatile.Write(ref done, value);

    public void Dispose()
    {
        finished.Set();
        speaker.Join();
        finished.Dispose();
    }
}
