using System.Numerics;
using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// Draws columns of [Z C]. Smoothing is linear, so a curve's entry is a fixed offset plus its projected noise.
/// </summary>
internal sealed unsafe class DesignWide<T, TReal>(ProblemLayout<TReal> layout, Arena arena)
    where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal>
{
    private const int Group = VariableLayout.Group;

    private readonly INoise<T, TReal> noise = NoiseWide.Create<T, TReal>(
        layout.Problem.Seed, layout.Problem.Predictors[0].Draws, layout.Problem.Variables.Max(x => x.Points), arena);

    /// <summary>Φᵀ × noise, with a column for each curve of the group.</summary>
    private readonly T* sums = arena.Take<T>(layout.LargestSize * Group);

    public void Seek(ReadOnlySpan<int> resamples) => noise.SeekResamples(resamples);

    /// <summary>
    /// Fills [Z C]ᵀ with the curves from a multiple of the group on, and adds them to the totals. Curves past the last
    /// have no offset and no width, so they are zero. A variable that is not drawn may be left as the last call filled
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int firstCurve, int curves, in View<T> columns, T* totals, bool keepsCentres = false)
    {
        foreach (var variable in layout.Variables)
        {
            if (keepsCentres && !variable.IsDrawn)
            {
                continue;
            }
            for (int first = 0; first < curves; first += Group)
            {
                Draw(variable, firstCurve + first, columns.From(variable.Column, first), totals + variable.Column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(VariableLayout<TReal> variable, int curve, View<T> block, T* totals)
    {
        nint size = variable.Size;
        TReal* offsets = variable.Offsets(curve);
        if (variable.Map is { } map)
        {
            for (T* x = sums, end = sums + size * Group; x < end; x += Group)
            {
                x[0] = x[1] = x[2] = x[3] = x[4] = x[5] = default;
            }
            noise.Add(variable.Stream, curve, variable.Weights, variable.Scales(curve), sums, Group);
            Map(map.Entries, size, offsets, block, totals);
            return;
        }
        for (T* x = block.Start, end = block.Row(size); x < end; x += block.Down, offsets += Group)
        {
            new Column(offsets).Store(x);
        }
        if (!variable.IsDrawn)
        {
            // The centres are centred, so their totals are 0.
            return;
        }
        noise.Add(variable.Stream, curve, variable.Weights, variable.Scales(curve), block.Start, block.Down);
        for (T* x = block.Start, end = block.Row(size); x < end; x += block.Down)
        {
            *totals++ += x[0] + x[1] + (x[2] + x[3]) + (x[4] + x[5]);
        }
    }

    /// <summary>
    /// block = offsets + mapᵀ × sums, two coefficients at a time. One past an odd size is thrown away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Map(in View<TReal> map, nint size, TReal* offsets, in View<T> block, T* totals)
    {
        for (nint k = 0, down = map.Down; k < size; k += 2, offsets += 2 * Group)
        {
            Column first = new(offsets), second = new(offsets + Group);
            TReal* entry = map.Start + k;
            for (T* x = sums, end = x + size * Group; x < end; x += Group, entry += down)
            {
                T y = T.Broadcast(entry), z = T.Broadcast(entry + 1);
                Add(x[0], y, z, ref first.A, ref second.A);
                Add(x[1], y, z, ref first.B, ref second.B);
                Add(x[2], y, z, ref first.C, ref second.C);
                Add(x[3], y, z, ref first.D, ref second.D);
                Add(x[4], y, z, ref first.E, ref second.E);
                Add(x[5], y, z, ref first.F, ref second.F);
            }
            first.Store(block.Row(k), totals + k);
            if (k + 1 < size)
            {
                second.Store(block.Row(k + 1), totals + k + 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(T x, T y, T z, ref T first, ref T second)
    {
        T.AddProduct(ref first, x, y);
        T.AddProduct(ref second, x, z);
    }

    /// <summary>One coefficient of the group's curves, in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Column(TReal* offsets)
    {
        public T A = T.Broadcast(offsets), B = T.Broadcast(offsets + 1), C = T.Broadcast(offsets + 2);
        public T D = T.Broadcast(offsets + 3), E = T.Broadcast(offsets + 4), F = T.Broadcast(offsets + 5);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* x)
        {
            x[0] = A;
            x[1] = B;
            x[2] = C;
            x[3] = D;
            x[4] = E;
            x[5] = F;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* x, T* total)
        {
            Store(x);
            *total += A + B + (C + D) + (E + F);
        }
    }
}
