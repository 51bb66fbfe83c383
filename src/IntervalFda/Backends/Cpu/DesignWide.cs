using System.Runtime.CompilerServices;

namespace IntervalFda;

/// <summary>Draws rows of [Z C]. Smoothing is linear, so a row is a fixed offset plus the projected noise.</summary>
internal sealed unsafe class DesignWide<T>(ProblemLayout layout, Arena arena) where T : unmanaged, ILanes<T>
{
    private const int Group = VariableLayout.Group, PointsAtOnce = VariableLayout.PointsAtOnce;

    private readonly PhiloxWide<T> philox = new(layout.Problem.Seed, arena);
    private readonly T* draws = arena.Take<T>(PointsAtOnce * Group);
    private readonly View<T> sums = arena.Take<T>(Group, layout.LargestSize);

    /// <summary>Fills the rows with the curves from a multiple of the group on, and adds them to the totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int firstResample, int firstCurve, int curves, in View<T> rows, T* totals)
    {
        int width = layout.Columns + layout.Size;
        philox.SeekResamples(firstResample);
        for (int first = 0; first < curves; first += Group)
        {
            View<T> group = rows.From(first, 0);
            for (int i = 0; i < Group; i++)
            {
                double* offsets = layout.Offsets.Row(firstCurve + first + i);
                T* row = group.Row(i);
                for (nint k = 0; k < width; k++)
                {
                    row[k] = T.All(offsets[k]);
                }
            }
            foreach (var variable in layout.Variables)
            {
                philox.SeekCurves(variable.Index, firstCurve + first);
                AddNoise(variable, firstCurve + first, group.From(0, variable.Column));
            }
            // Curves past the last have no offset and no width, so their rows are zero.
            for (nint k = 0; k < width; k++)
            {
                T total = totals[k];
                T* entry = group.Start + k;
                for (int i = 0; i < Group; i++, entry += group.Down)
                {
                    total += *entry;
                }
                totals[k] = total;
            }
        }
    }

    /// <summary>A tile that overhangs the variable's columns adds zeros to its neighbour's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNoise(VariableLayout variable, int curve, in View<T> rows)
    {
        View<T> target = variable.Map is null ? rows : sums;
        foreach (var panel in variable.Panels)
        {
            int point = panel.Row % PointsAtOnce;
            if (point == 0)
            {
                int points = Math.Min(PointsAtOnce, variable.Points - panel.Row);
                philox.Draw(panel.Row, points, variable.Scales(curve, panel.Row), draws);
            }
            Tiles.Multiply(new View<T>(draws + point * Group, 1, Group), variable.Weights.From(panel.Row, panel.Column),
                Group, panel.Rows, panel.Columns, Update.Add, target.From(0, panel.Column));
        }
        if (variable.Map is { } map)
        {
            Tiles.Multiply(sums, map.Entries, Group, variable.Size, variable.Size, Update.Add, rows);
            for (int i = 0; i < Group; i++)
            {
                new Span<T>(sums.Row(i), variable.Size).Clear();
            }
        }
    }
}
