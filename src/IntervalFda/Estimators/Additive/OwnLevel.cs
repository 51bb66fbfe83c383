using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// How one part of a series that the model was not fitted to departs from what is usual, as far as its own past shows.
/// </summary>
internal sealed class OwnLevel(int cells)
{
    private readonly double[] means = new double[cells];
    private readonly int[] counts = new int[cells];
    private double within;

    public void Observe(int cell, double departure)
    {
        if (!double.IsNaN(departure))
        {
            double surprise = departure - means[cell];
            means[cell] += surprise / ++counts[cell];
            within += surprise * (departure - means[cell]);
        }
    }

    /// <summary>Each cell's mean, shrunk toward that of all by James and Stein's factor 1 − 1/F.</summary>
    public double[] Offsets()
    {
        int[] seen = Array.FindAll(Arrays.Indices(cells), cell => counts[cell] > 0);
        int total = counts.Sum();
        double level = seen.Sum(cell => counts[cell] * means[cell] / total);
        double between = seen.Sum(cell => counts[cell] * Math.Pow(means[cell] - level, 2));
        double share = total > seen.Length && between > 0 && seen.Length > 1
            ? Math.Max(0, 1 - within / (total - seen.Length) / (between / (seen.Length - 1)))
            : 0;
        return [.. means.Select((mean, cell) => level + (counts[cell] > 0 ? share * (mean - level) : 0))];
    }
}
