using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>A whitened problem laid out once, for all threads to read.</summary>
internal sealed class WhitenedLayout(ResamplingProblem problem, Arena arena)
{
    public ProblemLayout<float> Problem { get; } = new(problem.Solved, arena);

    public BandedMatrix<double> Restoration { get; } = new(problem.Whitening!.Restoration, arena);
}

/// <summary>
/// Fits a vector of resamples in single precision, and restores the fits in two vectors of doubles. If the rank of any
/// is not proved, the fitter for doubles makes them all again. Few jobs need that, so it is made on demand.
/// </summary>
internal sealed unsafe class SingleFitWide<TDoubles, TFloats>(
    WhitenedLayout layout, Lazy<IVectorFitter<TDoubles>> fallback, Arena arena) : IVectorFitter<TDoubles>
    where TDoubles : unmanaged, ILanes<TDoubles> where TFloats : unmanaged, ILanes<TFloats>
{
    private readonly FitWide<TFloats, float> floats = new(layout.Problem, arena);
    private readonly int rows = layout.Problem.Columns + 2, size = layout.Problem.Size;
    private readonly TFloats* whitened = arena.Take<TFloats>(layout.Problem.Problem.FitSize + 1);

    /// <summary>Two columns of the whitened fits: for each row, both halves of the lanes of each.</summary>
    private readonly TDoubles* columns = arena.Take<TDoubles>(4 * (layout.Problem.Columns + 2));

    public int Lanes => TFloats.Count;

    public int Fit(ReadOnlySpan<int> resamples, TDoubles* fits, nint step)
    {
        int rank = floats.Fit(resamples, whitened, 1);
        if (rank != RankRule.Unproven)
        {
            Restore(fits, step);
            return rank;
        }
        IVectorFitter<TDoubles> doubles = fallback.Value;
        int half = Math.Min(doubles.Lanes, resamples.Length);
        rank = doubles.Fit(resamples[..half], fits, step);
        return half == resamples.Length ? rank : Math.Min(rank, doubles.Fit(resamples[half..], fits + 1, step));
    }

    /// <summary>Takes two columns at a time. One past an odd size is thrown away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restore(TDoubles* fits, nint step)
    {
        View<double> map = layout.Restoration.Entries;
        ReadOnlySpan<int> starts = layout.Restoration.Starts, ends = layout.Restoration.Ends;
        for (int k = 0; k < size; k += 2)
        {
            Widen(whitened + k);
            TDoubles* entry = fits + k * step;
            for (int r = 0; r < starts.Length; r++, entry += size * step)
            {
                TDoubles a = default, b = default, c = default, d = default;
                TDoubles* x = columns + 4 * starts[r];
                double* row = map.Row(r);
                for (double* factor = row + starts[r], end = row + ends[r]; factor < end; factor++, x += 4)
                {
                    TDoubles y = TDoubles.Broadcast(factor);
                    TDoubles.AddProduct(ref a, y, x);
                    TDoubles.AddProduct(ref b, y, x + 1);
                    TDoubles.AddProduct(ref c, y, x + 2);
                    TDoubles.AddProduct(ref d, y, x + 3);
                }
                entry[0] = a;
                entry[1] = b;
                if (k + 1 < size)
                {
                    entry[step] = c;
                    entry[step + 1] = d;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Widen(TFloats* entry)
    {
        for (TDoubles* x = columns, end = x + 4 * rows; x < end; x += 4, entry += size)
        {
            TFloats.Widen(entry[0], (double*)x, (double*)(x + 1));
            TFloats.Widen(entry[1], (double*)(x + 2), (double*)(x + 3));
        }
    }
}
