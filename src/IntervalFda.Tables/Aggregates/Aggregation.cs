using System.Runtime.InteropServices;
using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Tables.Aggregates;

/// <summary>Turns raw readings into intervals, with memory for the intervals and not for the readings.</summary>
internal sealed class Aggregation
{
    private const int RowsBetweenChecks = 1 << 16;

    private readonly AggregationPlan plan;
    private readonly ReadLog log;
    private readonly Table table;
    private readonly Buckets buckets;
    private readonly NumberReader numbers;
    private readonly Dictionary<Bucket, int> numbered;
    private Tally[] tallies;

    private Aggregation(Source source, AggregationPlan plan, ReadLog log)
    {
        (this.plan, this.log) = (plan, log);
        var search = new HeaderSearch([.. plan.Layout.Id, .. plan.Layout.Time], plan.Values);
        table = new(search.Find(source), new(plan.Layout), log);
        var header = table.Header;
        int[] ids = header.Columns(plan.Layout.Id, Opt.Id), times = header.Columns(plan.Layout.Time, Opt.Time);
        // A column of that very name holds the readings, even beside a pair of limits.
        int[][] pairs = [.. plan.Values
            .Select(value => value.Lower is null && header.Has(value.Name) ? value with { Lower = value.Name } : value)
            .Select(value => header.Columns(value, Opt.Value, wasFitted: false))];
        int[] columns = [.. pairs.SelectMany(pair => pair)];
        table.Use(ids, times, columns, labels: []);
        buckets = new(table, ids, times, plan);
        numbered = new(buckets.Comparer);
        numbers = table.Numbers(columns);
        tallies = [.. plan.Values.Zip(pairs,
            (value, pair) => new Tally(value.Name, pair[0], pair[1], table, plan.Layout))];
    }

    public IEnumerable<string> Warnings => log.Warnings;

    public static Aggregation Of(TableSource data, AggregationPlan plan, CancellationToken cancellation)
    {
        plan.Validate();
        var job = new ReadJob(plan.Layout, ReadPurpose.Training, null, new(cancellation));
        using var opener = new SourceOpener(job);
        var aggregation = new Aggregation(opener.Open(data), plan, job.Log);
        aggregation.CountOnOneClock();
        if (plan.Quantiles.Length > 0)
        {
            aggregation.FindQuantiles();
        }
        return aggregation;
    }

    /// <summary>Writes the series in the order of their first appearance, each in the order of time.</summary>
    public void Write(TableWriter output)
    {
        output.Cells(buckets.Header);
        output.Cells(tallies.SelectMany(tally => new[] { $"{tally.Name}_min", $"{tally.Name}_max" }));
        output.EndRow();
        Bucket[] sorted = [.. numbered.Keys];
        int[] places = [.. numbered.Values];
        Array.Sort(sorted, places);
        var writeKeys = buckets.Writer(output, sorted);
        for (int i = 0; i < sorted.Length; i++)
        {
            log.StopIfCancelled();
            writeKeys(sorted[i]);
            foreach (var tally in tallies)
            {
                var (lower, upper, count) = tally[places[i]];
                output.Cell(count < plan.MinReadings ? double.NaN : lower);
                output.Cell(count < plan.MinReadings ? double.NaN : upper);
            }
            output.EndRow();
        }
    }

    /// <summary>That a series changes its zone may show only at the end, and the rows are then read again.</summary>
    private void CountOnOneClock()
    {
        var (rows, unplaced) = CountReadings();
        buckets.Clocks.Settle();
        if (buckets.Clocks.AreMixed)
        {
            log.Warn($"{table.Name}: a series has times in several zones, which were converted to that of its start.");
            tallies = Array.ConvertAll(tallies, tally => tally.Anew());
            numbered.Clear();
            table.Rewind();
            (rows, unplaced) = CountReadings();
        }
        Check(rows, unplaced);
    }

    private (int Rows, int Unplaced) CountReadings()
    {
        int rows = 0, unplaced = 0, number = 0;
        Bucket? last = null;
        while (table.Read())
        {
            if (!buckets.TryRead(out var bucket))
            {
                unplaced++;
                continue;
            }
            // Most rows are in the bucket of the one before.
            if (bucket != last)
            {
                ref int found = ref CollectionsMarshal.GetValueRefOrAddDefault(numbered, bucket, out bool isKnown);
                (last, number) = (bucket, found = isKnown ? found : numbered.Count - 1);
            }
            foreach (var tally in tallies)
            {
                tally.Count(number, numbers);
            }
            if (++rows % RowsBetweenChecks == 0)
            {
                Capacity.Require((12.0 + 3 * tallies.Length) * numbered.Count, $"The intervals of {table.Name}",
                    $"Take a longer step ({Opt.Every}), or fewer columns ({Opt.Value}).");
            }
        }
        return (rows, unplaced);
    }

    private void Check(int rows, int unplaced)
    {
        Array.ForEach(tallies, tally => tally.Check());
        buckets.Ids.WarnOfLookalikes(table.Name, "ids", log);
        log.WarnOfRows(table.Name, unplaced, buckets.Unplaced);
        if (rows > 1 && numbered.Count == rows)
        {
            log.Warn($"{table.Name}: each interval comes from a single row. To pool rows, give a longer step " +
                $"({Opt.Every}) or a part of the date ({Opt.By}).");
        }
        foreach (var tally in tallies)
        {
            int empty = Enumerable.Range(0, numbered.Count).Count(bucket => tally[bucket].Count < plan.MinReadings);
            if (empty > 0)
            {
                log.Warn($"'{tally.Name}' is empty in {empty} of {Phrases.Count(numbered.Count, "interval")}, " +
                    (plan.MinReadings == 1 ? "for lack of readings." : $"for fewer than {plan.MinReadings} readings."));
            }
        }
    }

    private void FindQuantiles()
    {
        table.Rewind();
        for (int rows = 1; table.Read(); rows++)
        {
            if (!buckets.TryRead(out var bucket))
            {
                continue;
            }
            int number = numbered.TryGetValue(bucket, out int found)
                ? found
                : throw table.Row.Error("the file changed while it was read. Run the command again.");
            foreach (var tally in tallies)
            {
                tally.Collect(number, numbers, plan.Quantiles);
            }
            if (rows % RowsBetweenChecks == 0)
            {
                Capacity.Require(tallies.Sum(tally => tally.Held), $"The quantiles of {table.Name}",
                    $"Sort the rows by id and time, take fewer columns ({Opt.Value}), or drop {Opt.Quantiles}.");
            }
        }
    }
}
