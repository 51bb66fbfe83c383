using BenchmarkDotNet.Attributes;

namespace IntervalFda.Benchmarks;

/// <summary>
/// Where a resample's time goes in the cpu back end, on one thread. Each stage includes those before it.
/// </summary>
[MemoryDiagnoser]
[ShortRunJob]
public unsafe class SimdStageBenchmark : IDisposable
{
    /// <summary>A whole number of blocks on every shape.</summary>
    private const int Resamples = 128;

    private readonly Arena arena = new();
    private IStages stages = null!;
    private IResampler resampler = null!;
    private FitTally tally = null!;

    private interface IStages
    {
        void Draw();

        void Fit();
    }

    [Params("small", "paper", "large")]
    public string Shape { get; set; } = "";

    [GlobalSetup]
    public void SetUp()
    {
        var problem = Shapes.Problem(Shape);
        var layout = new ProblemLayout(problem, arena);
        stages = CpuEngine.WidestBits switch
        {
            512 => new Stages<Lanes512>(layout, arena),
            256 => new Stages<Lanes256>(layout, arena),
            _ => new Stages<Lanes128>(layout, arena),
        };
        (resampler, tally) = (CpuEngine.Widest(1).Prepare(problem), new(problem, keep: 0));
    }

    /// <summary>Philox and the projection.</summary>
    [Benchmark(OperationsPerInvoke = Resamples)]
    public void Draws() => stages.Draw();

    /// <summary>Also the normal equations, the proof of their rank and their solution.</summary>
    [Benchmark(OperationsPerInvoke = Resamples)]
    public void Fits() => stages.Fit();

    /// <summary>
    /// Also the means and co-moments. What it allocates is for the call, however many resamples it makes.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Resamples)]
    public void Moments() => resampler.Advance(tally, tally.Next + Resamples, null, default);

    public void Dispose()
    {
        resampler?.Dispose();
        arena.Dispose();
        GC.SuppressFinalize(this);
    }

    private sealed class Stages<T>(ProblemLayout layout, Arena arena) : IStages where T : unmanaged, ILanes<T>
    {
        private const int CurvesAtOnce = FitWide<T>.CurvesAtOnce;

        private readonly DesignWide<T> design = new(layout, arena);
        private readonly FitWide<T> fit = new(layout, arena);
        private readonly View<T> drawn = arena.Take<T>(layout.Columns + layout.Size, CurvesAtOnce);
        private readonly T* results = arena.Take<T>(layout.Problem.FitSize + layout.Columns + layout.Size);

        public void Draw()
        {
            for (int b = 0; b < Resamples; b += T.Count)
            {
                for (int first = 0; first < layout.Curves; first += CurvesAtOnce)
                {
                    design.Draw(b, first, Math.Min(CurvesAtOnce, layout.Curves - first), drawn, results);
                }
            }
        }

        public void Fit()
        {
            for (int b = 0; b < Resamples; b += T.Count)
            {
                fit.Fit(b, T.Count, results, 1);
            }
        }
    }
}
