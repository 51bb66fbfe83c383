using System.Numerics;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// Shares resamples among threads in blocks. A block ends at a multiple of a size that depends on the problem alone,
/// and blocks are merged in order, so neither the threads nor a pause at a multiple of 128 change a bit.
/// </summary>
internal sealed class CpuResampler : IResampler
{
    /// <summary>The smallest is the widest vector of doubles, and half that of floats.</summary>
    private const int SmallestBlock = 8, LargestBlock = 128;

    /// <summary>
    /// About a millisecond's work: enough to hide a block's merge, and little enough to share out evenly.
    /// </summary>
    private const double MultiplyAddsInBlock = 2e7;

    /// <summary>How many blocks a thread may be ahead of the slowest.</summary>
    private const int Lead = 4;

    private readonly Arena arena = new();
    private readonly List<IBlockFitter> fitters = [];
    private readonly List<Moments> slots = [];
    private readonly ResamplingProblem problem;
    private readonly Func<IBlockFitter> newFitter;
    private readonly int blockSize, threads;
    private bool isDisposed;

    public CpuResampler(CpuEngine engine, ResamplingProblem problem)
    {
        this.problem = problem;
        int smallest = problem.Whitening is null ? SmallestBlock : 2 * SmallestBlock;
        double fitting = Math.Clamp(MultiplyAddsInBlock / problem.Workload(1).MultiplyAdds, smallest, LargestBlock);
        blockSize = 1 << BitOperations.Log2((uint)fitting);
        double matrices = 5.0 * engine.Lanes * Math.Min(problem.Curves, problem.Columns) *
            (problem.Columns + problem.Response.Size);
        threads = engine.ThreadsWithin(matrices + (double)problem.FitSize * (blockSize + Lead * problem.Offsets.Length),
            "Solving the resamples", $"Use fewer predictors or a smaller basis ({Opt.BasisSize}).");
        try
        {
            newFitter = engine.BlockFitters(problem, blockSize, arena);
        }
        catch
        {
            arena.Dispose();
            throw;
        }
    }

    public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        int from = tally.Next, skipped = from / blockSize;
        if (from >= until)
        {
            return;
        }
        int Start(int block) => (int)Math.Clamp((long)(skipped + block) * blockSize, from, until);
        int blocks = (until - 1) / blockSize + 1 - skipped, busy = Math.Min(threads, blocks);
        int window = busy == 1 ? 1 : Math.Min(blocks, Lead * busy);
        while (fitters.Count < busy)
        {
            fitters.Add(newFitter());
        }
        while (slots.Count < window)
        {
            slots.Add(new(problem.FitSize, problem.Offsets));
        }
        var ranks = new int[window];
        void Fit(int thread, int block)
        {
            int slot = block % window, count = Start(block + 1) - Start(block);
            ranks[slot] = fitters[thread].Fit(Start(block), count, tally, slots[slot]);
        }

        void Merge(int block) => tally.Add(slots[block % window], ranks[block % window]);

        var work = new OrderedWork(blocks, window, Fit, Merge);
        work.Run(busy, finished => progress?.Invoke(Start(finished)), cancellation);
    }

    public void Dispose()
    {
        isDisposed = true;
        arena.Dispose();
    }
}
