using System.Diagnostics;

namespace IntervalFda.Benchmarks;

/// <summary>Repeated measurements of one thing, shown as their median and range.</summary>
internal sealed class Measured(IEnumerable<double> values)
{
    public double[] Values { get; } = [.. values];

    public double Median => MathNet.Numerics.Statistics.Statistics.Median(Values);

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The ratio within each round, since the machine's speed drifts between them.</summary>
    public Measured Over(Measured other) => new(Values.Zip(other.Values, (own, its) => own / its));

    public override string ToString() =>
        double.IsNaN(Median) ? "" : $"{Shown(Median)} ({Shown(Values.Min())}–{Shown(Values.Max())})";

    private static string Shown(double value) => value >= 100 ? $"{value:N0}" : $"{value:G3}";
}
