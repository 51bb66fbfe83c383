using BenchmarkDotNet.Attributes;

namespace IntervalFda.Benchmarks;

/// <summary>
/// A resample with 40 columns, solved in each of three ways: by elimination at full rank, in the N × N form with few
/// curves, and by the generalised inverse where a smooth predictor leaves eigenvalues below the cutoff.
/// </summary>
public class InverseBenchmark : BackendBenchmark
{
    private ResamplingProblem problem = null!;

    [Params("full-rank", "few-curves", "smooth")]
    public string Shape { get; set; } = "";

    [Benchmark(OperationsPerInvoke = UsualResamples)]
    public int Resample() => Resample(problem);

    private protected override void SetUp()
    {
        problem = Shapes.Problem(Shape);
        if (Resample(problem) == problem.Columns != (Shape == "full-rank"))
        {
            throw new InvalidOperationException(
                $"The {Shape} problem does not have the rank that it is meant to time.");
        }
    }
}
