using BenchmarkDotNet.Attributes;

namespace IntervalFda.Benchmarks;

/// <summary>A whole MCM fit through the public API, from curves in memory to a model.</summary>
public class FitBenchmark : BackendBenchmark
{
    private IntervalData data = null!;

    [Params("small", "paper", "large")]
    public string Shape { get; set; } = "";

    [Params(100, 1000, 10_000, 100_000, 1_000_000, Priority = 1)]
    public int B { get; set; }

    [Benchmark]
    public IntervalModel Fit() => IntervalRegression.Fit(
        data.Response, data.Predictors, Shapes.Of(Shape).Options with { Resamples = B, Backend = Opened });

    private protected override void SetUp() => data = Shapes.Of(Shape).Data();
}
