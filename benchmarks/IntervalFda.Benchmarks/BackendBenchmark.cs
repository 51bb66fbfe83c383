using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Running;

namespace IntervalFda.Benchmarks;

/// <summary>A benchmark on every back end present. Opening a device and compiling its kernels is not timed.</summary>
[MemoryDiagnoser]
[ShortRunJob]
[Config(typeof(QuickCases))]
public abstract class BackendBenchmark
{
    /// <summary>B, where it is no parameter. It is a fit's default.</summary>
    protected const int UsualResamples = 1000;

    public static IEnumerable<string> Present => Backends.Present;

    [ParamsSource(nameof(Present), Priority = -1)]
    public string Backend { get; set; } = "";

    private protected Backend Opened { get; private set; } = null!;

    [GlobalSetup]
    public void Open()
    {
        Opened = Backends.Open(Backend);
        SetUp();
    }

    [GlobalCleanup]
    public void Close() => Opened.Dispose();

    private protected abstract void SetUp();

    /// <summary>A job's engine. A device spot-checks each job against the CPU, and that is timed too.</summary>
    private protected Engine Start() => Opened.Start(default, _ => { });

    private protected int Resample(ResamplingProblem problem)
    {
        var tally = new FitTally(problem, keep: 0);
        using var resampler = Start().Prepare(problem);
        resampler.Advance(tally, UsualResamples, null, default);
        return tally.LowestRank;
    }

    private sealed class QuickCases : ManualConfig
    {
        public QuickCases() => AddFilter(new SimpleFilter(IsQuick));

        private static bool IsQuick(BenchmarkCase one)
        {
            var (curves, points, predictors, size) = Shapes.Of((string)one.Parameters["Shape"]);
            int resamples = one.Parameters[nameof(FitBenchmark.B)] as int? ?? UsualResamples;
            return Backends.IsQuick((string)one.Parameters[nameof(Backend)],
                Workload.OfResamples(resamples, curves, (predictors + 1) * points, predictors * size, size));
        }
    }
}
