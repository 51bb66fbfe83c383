using BenchmarkDotNet.Attributes;

namespace IntervalFda.Benchmarks;

/// <summary>The three stages that a back end takes part in, with 1,000 resamples.</summary>
public class StageBenchmark : BackendBenchmark
{
    private IntervalData data = null!;
    private ResamplingProblem problem = null!;
    private BandProblem band = null!;

    [Params("small", "paper", "large")]
    public string Shape { get; set; } = "";

    /// <summary>The bases, their quadrature and every curve's coefficients.</summary>
    [Benchmark]
    public object Smoothing() =>
        new Design(data, Shapes.Of(Shape).Options.Variables, Start(), _ => { });

    /// <summary>Laying the problem out, and then the fits and their moments.</summary>
    [Benchmark]
    public int Resampling() => Resample(problem);

    /// <summary>One limit's band, for as many new curves as were fitted.</summary>
    [Benchmark]
    public object Band() => Start().Band(band, null, default);

    private protected override void SetUp()
    {
        var shape = Shapes.Of(Shape);
        (data, problem, band) = (shape.Data(), shape.Problem(), shape.Band(UsualResamples));
    }
}
