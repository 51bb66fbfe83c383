using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// Quickselect whose partition is one vector instruction. It keeps only the side that holds the answer, and aims its
/// pivots so that this side is small: for a 95% band the first pass drops some 94% of the sample.
/// </summary>
internal sealed unsafe class QuickSelect<T>(int capacity, Arena arena) where T : unmanaged, ILanes<T>
{
    private const int Groups = 8;

    private readonly double* front = arena.Take<double>(capacity + 2 * T.Count);
    private readonly double* back = arena.Take<double>(capacity + 2 * T.Count);
    private readonly T* minima = arena.Take<T>(Groups / T.Count);

    /// <summary>
    /// x[rank] + fraction × (x[rank + 1] − x[rank]) of the sorted sample, which is left as it is. NaN fills the rest of
    /// its last vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Quantile(double* sample, int count, int rank, double fraction)
    {
        if (rank == count - 1)
        {
            return -Least(sample, count, -1);
        }
        // The answer is sign × the quantile of the sample. Negating a sample reverses its order, which lets one
        // partition serve both sides.
        double sign = 1;
        for (double* kept = front; ; sample = kept, kept = kept == front ? back : front)
        {
            double turn = 2 * rank >= count ? -1 : 1;
            if (turn < 0)
            {
                (sign, rank, fraction) = (-sign, count - 2 - rank, 1 - fraction);
            }
            double pivot = Pivot(sample, count, rank, turn);
            int below = Keep(sample, count, turn, pivot, kept);
            if (rank + 1 == below)
            {
                return sign * Between(-Least(kept, below, -1), pivot, fraction);
            }
            if (rank + 1 < below)
            {
                count = below;
                continue;
            }
            int above = Keep(sample, count, -turn, -pivot, kept), fromTop = count - 2 - rank;
            if (fromTop + 1 >= above)
            {
                return sign * (fromTop + 1 == above ? Between(pivot, Least(kept, above, -1), fraction) : pivot);
            }
            (sign, count, rank, fraction) = (-sign, above, fromTop, 1 - fraction);
        }
    }

    private static double Between(double low, double high, double fraction) => low + fraction * (high - low);

    /// <summary>Copies the values of turn × sample that are below the pivot, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Keep(double* sample, int count, double turn, double pivot, double* kept)
    {
        T factor = T.All(turn), bound = T.All(pivot);
        double* next = kept;
        for (double* end = sample + count; sample < end; sample += T.Count)
        {
            next += (uint)Packing.StoreBelow(*(T*)sample * factor, bound, next);
        }
        Unsafe.WriteUnaligned(next, T.All(double.NaN));
        return (int)(next - kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Least(double* sample, int count, double turn)
    {
        double least = double.PositiveInfinity;
        for (int b = 0; b < count; b++)
        {
            least = double.MinNative(least, turn * sample[b]);
        }
        return least;
    }

    /// <summary>
    /// A value of turn × sample that is likely a little above the rank: the largest of eight minima, each of so many
    /// values that it falls below the rank about seven times in ten. Any value would give the right answer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pivot(double* sample, int count, int rank, double turn)
    {
        int depth = Math.Min(count / Groups, (int)(1.2f * count / (rank + 2)));
        if (depth == 0)
        {
            return turn * sample[0];
        }
        T factor = T.All(turn);
        T* values = (T*)sample;
        for (int v = 0; v < Groups / T.Count; v++)
        {
            T least = T.All(double.PositiveInfinity);
            for (int d = 0; d < depth; d++)
            {
                least = T.Min(least, *values++ * factor);
            }
            minima[v] = least;
        }
        return -Least((double*)minima, Groups, -1);
    }
}
