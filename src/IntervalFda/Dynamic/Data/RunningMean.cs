using System.Runtime.InteropServices;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Data;

/// <summary>An exponential mean. Its weights sum to 1 from the first value on, so it needs no starting value.</summary>
internal record struct RunningMean(Pair Value, double Weight)
{
    public readonly bool IsEmpty => Weight == 0;

    public static void Write(RunningMean[] means, FieldWriter file) =>
        file.Numbers(MemoryMarshal.Cast<RunningMean, double>(means));

    public static RunningMean[] Read(FieldReader file, int count) =>
        MemoryMarshal.Cast<double, RunningMean>(file.Numbers(3L * count)).ToArray();

    /// <summary>The rate is the share that is forgotten: 1 keeps only this value, and 0 gives the plain mean.</summary>
    public void Add(Pair value, double rate)
    {
        Weight = Weight * (1 - rate) + 1;
        Value += (value - Value) / Weight;
    }
}
