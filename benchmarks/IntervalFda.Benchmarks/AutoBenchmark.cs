using BenchmarkDotNet.Attributes;

namespace IntervalFda.Benchmarks;

/// <summary>
/// One split of the paper's experiment with the automatic method: choose, fit, predict and calibrate the bands. The
/// data are the paper's if IFDA_EXTERNAL_DATA names their folder, and otherwise simulated ones of the same size.
/// </summary>
[MemoryDiagnoser]
public class AutoBenchmark
{
    private const int Splits = 25;

    private readonly IntervalData data = Shapes.Oman("all.csv") ?? Simulated();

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
}
