namespace IntervalFda.Compute.Runs;

/// <summary>One of those who take portions: the CPU, a device or a rank. Its speed is measured as it goes.</summary>
/// <param name="name">What the summary calls it.</param>
/// <param name="least">The fewest items that keep it busy. Its portions are multiples of this.</param>
internal sealed class Worker(string name, int least)
{
    /// <summary>Long enough to hide the handing over, and short enough that nobody waits long at the end.</summary>
    public const double PortionSeconds = 0.25;

    /// <summary>A small portion says little about a large one.</summary>
    private const int MostGrowth = 8;

    private double wanted;
    private Task latest = Task.CompletedTask;

    public string Name => name;

    /// <summary>Items a second in its fastest portion, as the first includes compiling; 0 before any.</summary>
    public double Speed { get; private set; }

    public int Portions { get; private set; }

    /// <summary>How many items it should take next, if it may have about so many.</summary>
    public long NextBatchSize(double most) => least * (long)Math.Max(1, Math.Min(wanted, most) / least);

    /// <summary>Notes a finished portion, whose packet filled this share of the room for one.</summary>
    public void Record(int count, double seconds, double fullness)
    {
        Speed = Math.Max(Speed, count / seconds);
        double load = Math.Max(seconds / PortionSeconds, fullness);
        wanted = Math.Min(count / load, Math.Max(wanted, (double)MostGrowth * count));
        Portions++;
    }

    /// <summary>Runs the action on a thread of its own, after those given before.</summary>
    public void Enqueue(Action action) => latest = latest.ContinueWith(
        _ => action(), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);

    public void WaitUntilIdle() => latest.Wait();
}
