using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using IntervalFda.Tables;
using IntervalFda.Tables.Aggregates;
using IntervalFda.Tables.Writing;
using static System.FormattableString;

namespace IntervalFda.Benchmarks;

/// <summary>
/// From a CSV file in the system's cache to curves, or to intervals, on one thread. Each case prints its file's size,
/// which divided by the time is the speed; the two sizes show whether time and memory are linear.
/// </summary>
[MemoryDiagnoser]
[SimpleJob(RunStrategy.Monitoring, launchCount: 1, warmupCount: 1, iterationCount: 5)]
public class ReadingBenchmark
{
    private const int Points = 100, Days = 3650;

    private static readonly TableLayout Dated = new() { Id = ["station"], Time = ["date"] };
    private string path = "";

    [Params(1_000_000, 10_000_000)]
    public int Rows { get; set; }

    [GlobalSetup(Target = nameof(LongTable))]
    public void WriteLongTable() => Write("curve,time,y_min,y_max,x1_min,x1_max,x2_min,x2_max", (row, random) =>
        Invariant($"C{row / Points},{row % Points},{Pair(random)},{Pair(random)},{Pair(random)}"));

    [GlobalSetup(Targets = [nameof(DatedSeries), nameof(Aggregate)])]
    public void WriteSeries() => Write("station,date,t_min,t_max", (row, random) =>
        Invariant($"S{row / Days},{new DateOnly(2001, 1, 1).AddDays(row % Days):yyyy-MM-dd},{Pair(random)}"));

    [GlobalCleanup]
    public void Delete() => File.Delete(path);

    [Benchmark]
    public TableData LongTable() =>
        IntervalTable.Read(path, new() { Id = ["curve"], Time = ["time"], Response = "y", Predictors = ["x1", "x2"] });

    [Benchmark]
    public TableData DatedSeries() => IntervalTable.Read(
        path, Dated with { Period = Period.Year, Response = "t", Predictors = [new("t") { Lag = 1 }] });

    [Benchmark]
    public void Aggregate() =>
        Aggregation.Of(path, new(Dated, ["t"]) { Every = "month" }, default).Write(new CsvWriter(TextWriter.Null));

    private static string Pair(Random random)
    {
        double lower = 100 * random.NextDouble() - 20;
        return Invariant($"{lower:0.00},{lower + 20 * random.NextDouble():0.00}");
    }

    private void Write(string header, Func<int, Random, string> line)
    {
        var random = new Random(1);
        path = Path.GetTempFileName();
        File.WriteAllLines(path, Enumerable.Range(0, Rows).Select(row => line(row, random)).Prepend(header));
        Console.WriteLine(Invariant($"// {Rows} rows take {new FileInfo(path).Length / 1e6:0.0} MB"));
    }
}
