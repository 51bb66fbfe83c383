namespace IntervalFda.Compute.Runs;

/// <summary>Counts how many items each worker made.</summary>
internal sealed class Shares
{
    private readonly Dictionary<string, double> counts = [];

    /// <summary>What an item counts for from now on, as a fit may be the mean of several resamples.</summary>
    public int Weight { get; set; } = 1;

    public void Add(string worker, double count)
    {
        lock (counts)
        {
            counts[worker] = counts.GetValueOrDefault(worker) + count * Weight;
        }
    }

    /// <summary>Those who made any, the largest first.</summary>
    public WorkShare[] ToArray()
    {
        lock (counts)
        {
            double total = counts.Values.Sum();
            var busy = counts.Where(count => count.Value > 0).OrderByDescending(count => count.Value);
            return [.. busy.Select(count => new WorkShare(count.Key, count.Value / total))];
        }
    }
}
