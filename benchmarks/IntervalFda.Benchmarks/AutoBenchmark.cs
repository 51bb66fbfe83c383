using BenchmarkDotNet.Attributes;
using IntervalFda.Tables;

namespace IntervalFda.Benchmarks;

/// <summary>
/// One split of the paper's experiment with the automatic method: choose, fit, predict and calibrate the bands. The
/// data are the paper's if IFDA_EXTERNAL_DATA names their folder, and otherwise simulated ones of the same size.
/// </summary>
[MemoryDiagnoser]
public class AutoBenchmark
{
    private const int Splits = 25;

    private static readonly string? Folder = Environment.GetEnvironmentVariable("IFDA_EXTERNAL_DATA");

    private readonly IntervalData data = Folder is null ? Simulated() : Oman(Folder);

    [Benchmark(OperationsPerInvoke = Splits)]
    public Evaluation SplitOnOneThread() => IntervalRegression.Evaluate(data, new()
    {
        Fit = new() { Backend = Backend.Cpu(1) },
        Methods = [Method.Auto],
        Validation = Validation.Random(Splits, train: 40),
    });

    private static IntervalData Simulated()
    {
        var (response, predictors) = Simulation.Generate(caseNumber: 3, curves: 48, points: 12);
        return new(response, [.. predictors.Take(2)]);
    }

    private static IntervalData Oman(string folder)
    {
        var table = IntervalTable.Read(Path.Combine(folder, "oman", "all.csv"), new()
        {
            Id = ["station"],
            Time = ["month"],
            Response = "evaporation",
            Predictors = ["temperature", "humidity"],
        });
        return new(table.Response!, table.Predictors);
    }
}
