using System.Runtime.Intrinsics;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Compute.Reference;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>SIMD and threads. A lane is a resample, and a thread takes a block of them.</summary>
/// <param name="bits">The vector width: 512, 256 or 128. One that the processor lacks works, slowly.</param>
/// <param name="threads">The most threads that a job uses.</param>
internal sealed class CpuEngine(int bits, int threads) : Engine
{
    private const int MostThreads = 4096;

    /// <summary>The processor's widest vectors, or 0 if it has no SIMD.</summary>
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128 : 0;

    public override BackendInfo Info => new("cpu", $"{bits}-bit SIMD, {threads} thread{(threads == 1 ? "" : "s")}");

    public override int Threads => threads;

    public override Engine OneThread => threads == 1 ? this : new CpuEngine(bits, 1);

    public override bool HasSinglePrecision => true;

    /// <summary>The doubles in a vector.</summary>
    public int Lanes => bits / 64;

    public static Engine Widest(int? threads)
    {
        if (threads is < 1 or > MostThreads)
        {
            throw new InvalidOptionException(
                $"The number of threads ({Opt.Threads}) is {threads}. Give one from 1 to {MostThreads}.");
        }
        return WidestBits == 0 ? new MathNetEngine() : new CpuEngine(WidestBits, threads ?? Environment.ProcessorCount);
    }

    /// <summary>
    /// Compiles the resampling code by fitting a toy problem. It depends on the processor, so it cannot be compiled
    /// ahead of time; a short-lived process calls this on a spare thread while it reads its data.
    /// </summary>
    public static void WarmUp()
    {
        if (WidestBits == 0)
        {
            return;
        }
        Matrix one = Matrices.Identity(1);
        var variable = new DrawnVariable(
            0, new(new double[2, 1], new double[,] { { 1 }, { 1 } }), [0, 1], one, one, one, Matrices.Zero(2, 1));
        var problem = new ResamplingProblem(0, variable, [variable], new(one, one), one, [0]);
        problem = problem with { Control = new(one, one, one) };
        var engine = new CpuEngine(WidestBits, 1);
        engine.Tally(problem, 1, keep: 0, default);
        engine.Tally(problem with { Whitening = Whitening.Of(problem) }, 1, keep: 0, default);
    }

    public override IResampler Prepare(ResamplingProblem problem) => new CpuResampler(this, problem);

    public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation)
    {
        int curves = problem.Design.RowCount, groups = (curves + Tiles.Columns - 1) / Tiles.Columns;
        var band = BandEdges.Zero(curves, problem.Values.RowCount);
        using var arena = new Arena();
        var layout = new BandLayout(problem, Lanes, arena);
        int most = ThreadsWithin(
            (Tiles.Columns * layout.Size + 3.0) * layout.Padded, "The bands", $"Keep fewer fits ({Opt.Keep}).");
        var finders = new IBandFinder[Math.Min(most, groups)];
        for (int thread = 0; thread < finders.Length; thread++)
        {
            finders[thread] = BandFinder(layout, arena);
        }
        new OrderedWork(groups, groups, (thread, group) => finders[thread].Find(group * Tiles.Columns, band))
            .Run(finders.Length, done => progress?.Invoke(Math.Min(curves, done * Tiles.Columns)), cancellation);
        return band;
    }

    /// <summary>The threads that fit in a quarter of the memory, if each needs this many numbers.</summary>
    public int ThreadsWithin(double numbers, string what, string remedy)
    {
        if (numbers * threads < 1 << 22)
        {
            return threads;
        }
        Capacity.Require(numbers, what, remedy);
        return (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 / (8 * numbers), 1, threads);
    }

    /// <summary>Lays the problem out, and gives the means to make a fitter for each thread.</summary>
    public Func<IBlockFitter> BlockFitters(ResamplingProblem problem, int blockSize, Arena arena) => bits switch
    {
        512 => BlockFitters<Lanes512<double>, Lanes512<float>>(problem, blockSize, arena),
        256 => BlockFitters<Lanes256<double>, Lanes256<float>>(problem, blockSize, arena),
        _ => BlockFitters<Lanes128<double>, Lanes128<float>>(problem, blockSize, arena),
    };

    private static Func<IBlockFitter> BlockFitters<TDoubles, TFloats>(
        ResamplingProblem problem, int blockSize, Arena arena)
        where TDoubles : unmanaged, ILanes<TDoubles> where TFloats : unmanaged, ILanes<TFloats>
    {
        var layout = new Lazy<ProblemLayout<double>>(() => new(problem, arena));
        var whitened = problem.Whitening is null ? null : new WhitenedLayout(problem, arena);
        IVectorFitter<TDoubles> Doubles() => new FitWide<TDoubles, double>(layout.Value, arena);
        IVectorFitter<TDoubles> Fitter() =>
            whitened is null ? Doubles() : new SingleFitWide<TDoubles, TFloats>(whitened, new(Doubles), arena);
        return () => new BlockWide<TDoubles>(problem, Fitter(), blockSize, arena);
    }

    private IBandFinder BandFinder(BandLayout layout, Arena arena) => bits switch
    {
        512 => new BandWide<Lanes512<double>>(layout, arena),
        256 => new BandWide<Lanes256<double>>(layout, arena),
        _ => new BandWide<Lanes128<double>>(layout, arena),
    };
}
