using System.Numerics;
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

    [Params(false, true)]
    public bool IsSingle { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var problem = Shapes.Problem(Shape);
        problem = IsSingle ? problem with { Whitening = Whitening.Of(problem) } : problem;
        var solved = problem.Solved;
        stages = (CpuEngine.WidestBits, IsSingle) switch
        {
            (512, false) => new Stages<Lanes512<double>, double>(new(solved, arena), arena),
            (512, true) => new Stages<Lanes512<float>, float>(new(solved, arena), arena),
            (256, false) => new Stages<Lanes256<double>, double>(new(solved, arena), arena),
            (256, true) => new Stages<Lanes256<float>, float>(new(solved, arena), arena),
            (_, false) => new Stages<Lanes128<double>, double>(new(solved, arena), arena),
            (_, true) => new Stages<Lanes128<float>, float>(new(solved, arena), arena),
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

    private sealed class Stages<T, TReal>(ProblemLayout<TReal> layout, Arena arena) : IStages
        where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal>
    {
        private const int CurvesAtOnce = VariableLayout.CurvesAtOnce;

        private readonly DesignWide<T, TReal> design = new(layout, arena);
        private readonly FitWide<T, TReal> fit = new(layout, arena);
        private readonly View<T> drawn = arena.Take<T>(layout.Columns + layout.Size, CurvesAtOnce);
        private readonly int[] numbers = Arrays.Indices(Resamples);
        private readonly T* results = arena.Take<T>(layout.Problem.FitSize + layout.Columns + layout.Size);

        public void Draw()
        {
            for (int b = 0; b < Resamples; b += T.Count)
            {
                design.Seek(numbers.AsSpan(b, T.Count));
                for (int first = 0; first < layout.Curves; first += CurvesAtOnce)
                {
                    design.Draw(first, Math.Min(CurvesAtOnce, layout.Curves - first), drawn, results);
                }
            }
        }

        public void Fit()
        {
            for (int b = 0; b < Resamples; b += T.Count)
            {
                fit.Fit(numbers.AsSpan(b, T.Count), results, 1);
            }
        }
    }
}
