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

/// <summary>Gathers a block's fits in lanes of doubles, and finds their moments.</summary>
internal sealed unsafe class BlockWide<T>(
    ResamplingProblem problem, IVectorFitter<T> fitter, int blockSize, Arena arena) : IBlockFitter
    where T : unmanaged, ILanes<T>
{
    private readonly int[] resamples = new int[fitter.Lanes];

    /// <summary>
    /// A row for each entry of a fit, then zeros as far as the longest offset, and a lane for each resample.
    /// </summary>
    private readonly View<T> fits = new(
        arena.Take<T>((long)(problem.FitSize + problem.Offsets[^1] + 4) * (blockSize / T.Count | 1)),
        blockSize / T.Count | 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Fit(int first, int count, FitTally tally, Moments moments)
    {
        int rank = int.MaxValue, vectors = (count + T.Count - 1) / T.Count;
        for (int done = 0; done < count; done += resamples.Length)
        {
            int lanes = Math.Min(resamples.Length, count - done);
            for (int lane = 0; lane < lanes; lane++)
            {
                resamples[lane] = tally.ResampleAt(first + done + lane);
            }
            rank = Math.Min(rank, fitter.Fit(resamples.AsSpan(0, lanes), fits.Start + done / T.Count, fits.Down));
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
        if (moments.Offsets.Length == 1 && count == vectors * T.Count)
        {
            FindVariances(vectors, moments);
        }
        else
        {
            Centre(vectors, moments);
            MultiplyOffsets(vectors, moments);
        }
        return rank;
    }

    /// <summary>The usual case in a long run: whole vectors, and no co-moments. Two entries at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindVariances(int vectors, Moments moments)
    {
        for (int e = 0; e < moments.Size; e += 2)
        {
            T* x = fits.Row(e), y = fits.Row(e + 1);
            T xSum = default, ySum = default, xSquares = default, ySquares = default;
            for (nint v = 0; v < vectors; v++)
            {
                xSum += x[v];
                ySum += y[v];
            }
            (moments.Mean[e], moments.Mean[e + 1]) = (T.Sum(xSum) / moments.Count, T.Sum(ySum) / moments.Count);
            T xMean = T.All(moments.Mean[e]), yMean = T.All(moments.Mean[e + 1]);
            for (nint v = 0; v < vectors; v++)
            {
                T xGap = x[v] - xMean, yGap = y[v] - yMean;
                T.AddProduct(ref xSquares, xGap, xGap);
                T.AddProduct(ref ySquares, yGap, yGap);
            }
            (moments.Products[e], moments.Products[e + 1]) = (T.Sum(xSquares), T.Sum(ySquares));
        }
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
            moments.Mean[e] = T.Sum(sum) / moments.Count;
            T mean = T.All(moments.Mean[e]);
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
    private void MultiplyOffsets(int vectors, Moments moments)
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
