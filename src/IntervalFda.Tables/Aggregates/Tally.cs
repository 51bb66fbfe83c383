using IntervalFda.Tables.Cleaning;
using IntervalFda.Tables.Columns;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Tables.Aggregates;

/// <summary>One variable's interval in each bucket.</summary>
/// <remarks>
/// Exact quantiles need a bucket's readings together. A first pass counts them, so that the second holds them only
/// until the last has come: in a file in order of time, that is a few buckets at once.
/// </remarks>
internal sealed class Tally(string name, int lowerColumn, int upperColumn, Table table, TableLayout layout)
{
    private readonly Chunks<(double Lower, double Upper, int Count)> intervals = new();
    private readonly Dictionary<int, (List<double> Lower, List<double> Upper)> open = [];
    private readonly CodeWatch codes = new();
    private readonly CrossWatch crossings = new(name, layout.Crossed, line => table.Place(line, lowerColumn));

    public string Name => name;

    /// <summary>The same variable, with nothing counted.</summary>
    public Tally Anew() => new(name, lowerColumn, upperColumn, table, layout);

    /// <summary>How many numbers the second pass holds now.</summary>
    public long Held { get; private set; }

    public (double Lower, double Upper, int Count) this[int bucket] => intervals[bucket];

    /// <summary>Takes the current row into the minimum and maximum. A new bucket has the next number.</summary>
    public void Count(int bucket, NumberReader numbers)
    {
        if (bucket == intervals.Count)
        {
            intervals.Add((double.PositiveInfinity, double.NegativeInfinity, 0));
        }
        var (low, high) = Read(numbers);
        int line = table.Row.Line;
        codes.See(low, line, lowerColumn);
        codes.See(high, line, upperColumn);
        crossings.Mend(ref low, ref high, line);
        if (!double.IsNaN(low))
        {
            ref var interval = ref intervals[bucket];
            interval = (Math.Min(interval.Lower, low), Math.Max(interval.Upper, high), interval.Count + 1);
        }
    }

    /// <summary>Ends the first pass.</summary>
    public void Check()
    {
        if (layout.RefusesCodes)
        {
            codes.Check(table.Place);
        }
        crossings.Report(table.Log);
    }

    /// <summary>Takes the current row into the quantiles, which are of type 7 as in R and NumPy.</summary>
    public void Collect(int bucket, NumberReader numbers, double[] probabilities)
    {
        var (low, high) = Read(numbers);
        crossings.Mend(ref low, ref high, table.Row.Line);
        if (double.IsNaN(low))
        {
            return;
        }
        ref var interval = ref intervals[bucket];
        bool isPlain = lowerColumn == upperColumn;
        int size = isPlain ? interval.Count : 2 * interval.Count;
        if (!open.TryGetValue(bucket, out var readings))
        {
            Held += size;
            List<double> lows = new(interval.Count);
            open[bucket] = readings = (lows, isPlain ? lows : new(interval.Count));
        }
        readings.Lower.Add(low);
        if (!isPlain)
        {
            readings.Upper.Add(high);
        }
        if (readings.Lower.Count == interval.Count)
        {
            interval.Lower = readings.Lower.QuantileCustom(probabilities[0], QuantileDefinition.R7);
            interval.Upper = readings.Upper.QuantileCustom(probabilities[1], QuantileDefinition.R7);
            // Among equal readings, rounding could put the two in the wrong order.
            interval.Upper = Math.Max(interval.Lower, interval.Upper);
            open.Remove(bucket);
            Held -= size;
        }
    }

    private (double Low, double High) Read(NumberReader numbers)
    {
        double low = numbers.Read(lowerColumn);
        return (low, upperColumn == lowerColumn ? low : numbers.Read(upperColumn));
    }
}
