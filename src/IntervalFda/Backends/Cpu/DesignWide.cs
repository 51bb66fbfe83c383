using System.Runtime.CompilerServices;

namespace IntervalFda;

/// <summary>Draws columns of [Z C]. Smoothing is linear, so a curve's entry is a fixed offset plus its projected noise.</summary>
internal sealed unsafe class DesignWide<T>(ProblemLayout layout, Arena arena) where T : unmanaged, ILanes<T>
{
    private const int Group = VariableLayout.Group;

    private readonly PhiloxWide<T> philox = new(layout.Problem.Seed, arena);

    /// <summary>Φᵀ × noise, with a column for each curve of the group.</summary>
    private readonly View<T> sums = new(arena.Take<T>(layout.LargestSize * Group), Group);

    /// <summary>
    /// Fills [Z C]ᵀ with the curves from a multiple of the group on, and adds them to the totals. Curves past the last
    /// have no offset and no width, so they are zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int firstResample, int firstCurve, int curves, in View<T> columns, T* totals)
    {
        philox.SeekResamples(firstResample);
        foreach (var variable in layout.Variables)
        {
            for (int first = 0; first < curves; first += Group)
            {
                Draw(variable, firstCurve + first, columns.From(variable.Column, first), totals + variable.Column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(VariableLayout variable, int curve, View<T> block, T* totals)
    {
        nint size = variable.Size;
        philox.SeekCurves(variable.Index, curve);
        double* offset = variable.Offsets(curve);
        for (T* x = block.Start, end = block.Row(size); x < end; x += block.Down, offset += Group)
        {
            x[0] = T.All(offset[0]);
            x[1] = T.All(offset[1]);
            x[2] = T.All(offset[2]);
            x[3] = T.All(offset[3]);
            x[4] = T.All(offset[4]);
            x[5] = T.All(offset[5]);
        }
        if (variable.Map is { } map)
        {
            for (T* x = sums.Start, end = sums.Row(size); x < end; x += Group)
            {
                x[0] = x[1] = x[2] = x[3] = x[4] = x[5] = default;
            }
            philox.AddNoise(variable.Weights, variable.Scales(curve), sums.Start, Group);
            // A tile that overhangs the variable's columns adds zeros to its neighbour's.
            Tiles.Multiply(sums.Transposed, map.Entries, Group, (int)size, (int)size, Update.Add, block.Transposed);
        }
        else
        {
            philox.AddNoise(variable.Weights, variable.Scales(curve), block.Start, block.Down);
        }
        for (T* x = block.Start, end = block.Row(size); x < end; x += block.Down)
        {
            *totals++ += x[0] + x[1] + (x[2] + x[3]) + (x[4] + x[5]);
        }
    }
}
