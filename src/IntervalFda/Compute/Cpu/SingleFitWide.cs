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
    private readonly TFloats* whitened = arena.Take<TFloats>(layout.Problem.Problem.FitSize);

    /// <summary>One column of the whitened fits: both halves of the lanes for each row.</summary>
    private readonly TDoubles* column = arena.Take<TDoubles>(2 * (layout.Problem.Columns + 2));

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restore(TDoubles* fits, nint step)
    {
        BandedMatrix<double> map = layout.Restoration;
        for (int k = 0; k < size; k++)
        {
            for (int r = 0; r < rows; r++)
            {
                TFloats.Widen(whitened[r * size + k], (double*)(column + 2 * r), (double*)(column + 2 * r + 1));
            }
            TDoubles* entry = fits + k * step;
            for (int r = 0; r < rows; r++, entry += size * step)
            {
                TDoubles first = default, second = default;
                TDoubles* x = column + 2 * map.Starts[r];
                for (double* row = map.Entries.Row(r), factor = row + map.Starts[r], end = row + map.Ends[r];
                    factor < end; factor++, x += 2)
                {
                    TDoubles y = TDoubles.Broadcast(factor);
                    TDoubles.AddProduct(ref first, x[0], y);
                    TDoubles.AddProduct(ref second, x[1], y);
                }
                entry[0] = first;
                entry[1] = second;
            }
        }
    }
}
