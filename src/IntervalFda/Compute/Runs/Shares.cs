namespace IntervalFda.Compute.Runs;

/// <summary>Counts how many items each worker made.</summary>
internal sealed class Shares
{
    private readonly Dictionary<string, double> counts = [];

    public void Add(string worker, double count)
    {
        lock (counts)
        {
            counts[worker] = counts.GetValueOrDefault(worker) + count;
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
