using System.Runtime.CompilerServices;

namespace IntervalFda;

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

    /// <summary>A row for each entry of a fit, then zeros as far as the longest lag, and a lane for each resample.</summary>
    private readonly View<T> fits = new(
        arena.Take<T>((long)(layout.Problem.FitSize + layout.Problem.Lags[^1]) * (blockSize / T.Count | 1)),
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

    /// <summary>Four lags at a time share their loads. The last lag stands in for any that are missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyLags(int vectors, Moments moments)
    {
        int[] lags = moments.Lags;
        double[] products = moments.Products;
        int last = lags.Length - 1, stride = moments.Stride;
        for (int e = 0; e < moments.Size; e++)
        {
            T* row = fits.Row(e);
            for (int l0 = 0; l0 <= last; l0 += 4)
            {
                int l1 = Math.Min(l0 + 1, last), l2 = Math.Min(l0 + 2, last), l3 = Math.Min(l0 + 3, last);
                T* a = fits.Row(e + lags[l0]), b = fits.Row(e + lags[l1]);
                T* c = fits.Row(e + lags[l2]), d = fits.Row(e + lags[l3]);
                T sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (nint v = 0; v < vectors; v++)
                {
                    T x = row[v];
                    sum0 = T.MultiplyAdd(x, a[v], sum0);
                    sum1 = T.MultiplyAdd(x, b[v], sum1);
                    sum2 = T.MultiplyAdd(x, c[v], sum2);
                    sum3 = T.MultiplyAdd(x, d[v], sum3);
                }
                products[l0 * stride + e] = T.Sum(sum0);
                products[l1 * stride + e] = T.Sum(sum1);
                products[l2 * stride + e] = T.Sum(sum2);
                products[l3 * stride + e] = T.Sum(sum3);
            }
        }
    }
}
