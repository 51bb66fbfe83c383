using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// The same draws, for a CPU as an OpenCL device. Its compiler runs a thread that holds loops as scalar code, but
/// vectorises a loop of Philox blocks alone. So the words wait in a small private array, which a GPU is better without.
/// </summary>
internal readonly record struct StagedDraws<T>(Draws<T> Draws) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The Philox blocks in a stage, half of them for each curve.</summary>
    private const int Blocks = 32;

    public int Items => Draws.Items;

    public double Cost => Draws.Cost;

    public void Run(int item, int lane)
    {
        var words = LocalMemory.Allocate<uint>(4 * Blocks);
        var pair = Draws.Pair(item, lane);
        PairSums<T> sums = default;
        for (int first = 0, end = pair.Blocks; first < end; first += Blocks / 2)
        {
            int blocks = XMath.Min(Blocks, 2 * (end - first));
            for (int n = 0; n < blocks; n++)
            {
                PhiloxBlock block = pair.Words(pair.Begin(curve: n & 1), block: first + (n >> 1));
                (words[n], words[n + Blocks]) = ((uint)block.A, (uint)block.B);
                (words[n + 2 * Blocks], words[n + 3 * Blocks]) = ((uint)block.C, (uint)block.D);
            }
            for (int n = 0; n < blocks; n += 2)
            {
                sums = pair.AddBlock(sums, Read(words, n), Read(words, n + 1), first + (n >> 1));
            }
        }
        Draws.Store(item, lane, sums);
    }

    private static PhiloxBlock Read(ArrayView<uint> words, int n) =>
        new(words[n], words[n + Blocks], words[n + 2 * Blocks], words[n + 3 * Blocks]);
}
