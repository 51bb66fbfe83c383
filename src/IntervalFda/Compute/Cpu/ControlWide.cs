using System.Numerics;
using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// The <see cref="ControlVariate"/> of the resamples that make one fit a lane. It is linear in A, h and δz, so those
/// are summed, and it is worked out once.
/// </summary>
internal sealed unsafe class ControlWide<T, TReal>(ProblemLayout<TReal> layout, Arena arena)
    where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal>
{
    private readonly int p = layout.Columns, size = layout.Size;
    private readonly bool hasFewCurves = layout.Problem.HasFewCurves;
    private readonly View<TReal> baseline = layout.Baseline, inverse = layout.ExpectedInverse;

    /// <summary>The sum of the rows of [A h], each from the diagonal on, with no gaps between them.</summary>
    private readonly T* systems = layout.Problem.HasFewCurves
        ? null
        : arena.Take<T>(layout.Columns * ((layout.Columns + 1L) / 2 + 1 + layout.Size));

    /// <summary>The sums of r, of G⁺r and of δz.</summary>
    private readonly View<T> residual = arena.Take<T>(layout.Columns, layout.Size);

    private readonly View<T> correction = arena.Take<T>(layout.Columns, layout.Size);
    private readonly T* shifts = arena.Take<T>(layout.Columns);

    /// <summary>Takes in row i of [A h], which is given from the diagonal on, and entry i of δz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(int i, T* row, T* means, Update update)
    {
        int before = i * (p + size) - i * (i - 1) / 2;
        Tiles.SetOrAdd(row + i, p + size - i, update, systems + before);
        Tiles.SetOrAdd(means + i, 1, update, shifts + i);
    }

    /// <summary>Takes in r = Zᵀ(C − ZB₀) from [Z C]ᵀ of few curves, whose C it overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in View<T> columns, int curves, T* means, Update update)
    {
        View<T> c = columns.From(p, 0).Transposed;
        Tiles.Multiply(columns.Transposed, baseline, curves, p, size, Update.Subtract, c);
        Tiles.Multiply(columns, c, p, curves, size, update, residual);
        Tiles.SetOrAdd(means, p, update, shifts);
    }

    /// <summary>Changes the sum of the fits. The scratch has room for A, unless there are few curves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(T* fits, in View<T> scratch)
    {
        if (!hasFewCurves)
        {
            Unpack(scratch);
            Tiles.Multiply(scratch, baseline, p, p, size, Update.Subtract, residual);
        }
        // G⁺ is symmetric, so the transposed product has it on the right, where all lanes share it.
        Tiles.Multiply(residual.Transposed, inverse, size, p, p, Update.Set, correction.Transposed);
        T* lower = fits + p * size, upper = lower + size;
        for (nint j = 0; j < p; j++, fits += size)
        {
            T lowerOrigin = T.Broadcast(layout.Origins.Row(0) + j);
            T upperOrigin = T.Broadcast(layout.Origins.Row(1) + j);
            for (nint k = 0; k < size; k++)
            {
                T change = correction[j, k], shift = shifts[j] * T.Broadcast(baseline.Row(j) + k);
                fits[k] -= change;
                lower[k] += lowerOrigin * change + shift;
                upper[k] += upperOrigin * change + shift;
            }
        }
    }

    /// <summary>Writes out the sum of A whole, and that of h as the start of the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(in View<T> normal)
    {
        T* entry = systems;
        for (nint i = 0; i < p; i++, entry += size)
        {
            for (nint j = i; j < p; j++, entry++)
            {
                normal[i, j] = normal[j, i] = *entry;
            }
            Tiles.SetOrAdd(entry, size, Update.Set, residual.Row(i));
        }
    }
}
