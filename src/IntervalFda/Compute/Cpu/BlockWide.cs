using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>One thread's means of fitting a block of consecutive resamples, whatever the vector width.</summary>
internal interface IBlockFitter
{
    /// <summary>Fills the moments and the tally's slots, and gives the lowest rank.</summary>
    int Fit(int first, int count, FitTally tally, Moments moments);
}

internal sealed unsafe class BlockWide<T>(ProblemLayout layout, int blockSize, Arena arena) : IBlockFitter
    where T : unmanaged, ILanes<T>
{
    private readonly FitWide<T> fit = new(layout, arena);

    /// <summary>
    /// A row for each entry of a fit, then zeros as far as the longest offset, and a lane for each resample.
    /// </summary>
    private readonly View<T> fits = new(
        arena.Take<T>((long)(layout.Problem.FitSize + layout.Problem.Offsets[^1] + 4) * (blockSize / T.Count | 1)),
        blockSize / T.Count | 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Fit(int first, int count, FitTally tally, Moments moments)
    {
        int rank = int.MaxValue, vectors = (count + T.Count - 1) / T.Count;
        for (int v = 0; v < vectors; v++)
        {
            int done = v * T.Count;
            rank = Math.Min(rank, fit.Fit(first + done, Math.Min(T.Count, count - done), fits.Start + v, fits.Down));
        }
        for (int b = 0; b < count && first + b < tally.KeepUntil; b++)
        {
            Span<double> slot = tally.Slot(first + b);
            double* entry = (double*)fits.Start + b;
            for (int e = 0; e < slot.Length; e++, entry += fits.Down * T.Count)
            {
                slot[e] = *entry;
            }
        }
        moments.Count = count;
        Centre(vectors, moments);
        MultiplyLags(vectors, moments);
        return rank;
    }

    /// <summary>Takes the mean from the fits, and leaves zeros in the lanes past the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Centre(int vectors, Moments moments)
    {
        for (int e = 0; e < moments.Size; e++)
        {
            T* row = fits.Row(e);
            var spare = new Span<double>((double*)row + moments.Count, vectors * T.Count - moments.Count);
            spare.Clear();
            T sum = default;
            for (nint v = 0; v < vectors; v++)
            {
                sum += row[v];
            }
            T mean = T.All(moments.Mean[e] = T.Sum(sum) / moments.Count);
            for (nint v = 0; v < vectors; v++)
            {
                row[v] -= mean;
            }
            spare.Clear();
        }
    }

    /// <summary>
    /// Offsets come in runs. Two entries and four neighbouring offsets make eight sums from seven loads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyLags(int vectors, Moments moments)
    {
        int[] offsets = moments.Offsets;
        nint down = fits.Down;
        for (int e = 0; e < moments.Size; e += 2)
        {
            for (int l = 0; l < offsets.Length;)
            {
                int offset = offsets[l];
                T a0 = default, a1 = default, a2 = default, a3 = default;
                T b0 = default, b1 = default, b2 = default, b3 = default;
                T* x = fits.Row(e), y = x + offset * down, z = y + 3 * down;
                for (T* end = x + vectors; x < end; x++, y++, z++)
                {
                    T a = x[0], b = x[down], y1 = y[down], y2 = y[2 * down], y3 = z[0];
                    T.AddProduct(ref a0, a, y[0]);
                    T.AddProduct(ref b0, b, y1);
                    T.AddProduct(ref a1, a, y1);
                    T.AddProduct(ref b1, b, y2);
                    T.AddProduct(ref a2, a, y2);
                    T.AddProduct(ref b2, b, y3);
                    T.AddProduct(ref a3, a, y3);
                    T.AddProduct(ref b3, b, z[down]);
                }
                Store(moments, e, offset, a0, b0, ref l);
                Store(moments, e, offset + 1, a1, b1, ref l);
                Store(moments, e, offset + 2, a2, b2, ref l);
                Store(moments, e, offset + 3, a3, b3, ref l);
            }
        }
    }

    /// <summary>Stores the co-moments of entries e and e + 1 if theirs is the offset wanted next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Moments moments, int e, int offset, T first, T second, ref int l)
    {
        if (l < moments.Offsets.Length && moments.Offsets[l] == offset)
        {
            int at = l++ * moments.Stride + e;
            (moments.Products[at], moments.Products[at + 1]) = (T.Sum(first), T.Sum(second));
        }
    }
}
