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
    private const int Group = VariableLayout.Group, PointsAtOnce = VariableLayout.PointsAtOnce;

    private readonly INoise<T, TReal> source =
        NoiseWide.Create<T, TReal>(layout.Problem.Seed, layout.Variables.Max(x => x.Points), arena);

    /// <summary>A row for each point, and a column for each curve of the group.</summary>
    private readonly T* noise = arena.Take<T>(PointsAtOnce * Group);

    /// <summary>Φᵀ × noise, with room for a tile that overhangs it.</summary>
    private readonly T* sums = arena.Take<T>((layout.LargestSize + Tiles.Columns) * Group);

    public void Seek(ReadOnlySpan<int> resamples) => source.SeekResamples(resamples);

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
            if (keepsCentres && variable.Points == 0)
            {
                continue;
            }
            // The totals of the centres are 0 but for rounding, so they go to scratch memory.
            T* ownTotals = variable.Points == 0 ? sums : totals + variable.Column;
            for (int first = 0; first < curves; first += Group)
            {
                Draw(variable, firstCurve + first, columns.From(variable.Column, first), ownTotals);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(VariableLayout<TReal> variable, int curve, View<T> block, T* totals)
    {
        source.SeekCurves(variable.Stream, curve);
        if (variable.Stretches.Length == 0)
        {
            source.Fill(0, variable.Points, variable.Scales(curve), noise);
            Map(noise, variable.Points, variable, curve, block, totals);
        }
        else
        {
            SumNoise(variable, variable.Scales(curve));
            Map(sums, variable.Size, variable, curve, block, totals);
        }
    }

    /// <summary>Draws the points a batch at a time, and adds each stretch to the few sums that it touches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumNoise(VariableLayout<TReal> variable, TReal* scales)
    {
        for (T* x = sums, end = sums + variable.Size * Group; x < end; x += Group)
        {
            x[0] = x[1] = x[2] = x[3] = x[4] = x[5] = default;
        }
        foreach (var (first, points, column, columns) in variable.Stretches)
        {
            int inBatch = first & (PointsAtOnce - 1);
            if (inBatch == 0)
            {
                source.Fill(first, Math.Min(PointsAtOnce, variable.Points - first), scales + first * Group, noise);
            }
            View<T> drawn = new(noise + inBatch * Group, 1, Group), touched = new(sums + column * Group, 1, Group);
            Tiles.Multiply(drawn, variable.Values.From(first, column), Group, points, columns, Update.Add, touched);
        }
    }

    /// <summary>
    /// block = offsets + mapᵀ × inputs, two coefficients at a time. One past an odd size is thrown away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Map(
        T* inputs, nint rows, VariableLayout<TReal> variable, int curve, in View<T> block, T* totals)
    {
        TReal* offsets = variable.Offsets(curve), map = variable.Map.Start;
        for (nint k = 0, size = variable.Size, down = variable.Map.Down; k < size; k += 2, offsets += 2 * Group)
        {
            Column first = new(offsets), second = new(offsets + Group);
            TReal* entry = map + k;
            for (T* x = inputs, end = x + rows * Group; x < end; x += Group, entry += down)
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
        public readonly void Store(T* x, T* total)
        {
            x[0] = A;
            x[1] = B;
            x[2] = C;
            x[3] = D;
            x[4] = E;
            x[5] = F;
            *total += A + B + (C + D) + (E + F);
        }
    }
}
