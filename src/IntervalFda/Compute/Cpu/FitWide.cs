using System.Numerics;
using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>Makes some fits at once, and leaves them in lanes of the given type.</summary>
internal unsafe interface IVectorFitter<T> where T : unmanaged
{
    /// <summary>The most fits that it takes.</summary>
    int Lanes { get; }

    /// <summary>Writes entry e of the fits from fits[e × step] on, and gives their lowest rank.</summary>
    int Fit(ReadOnlySpan<int> resamples, T* fits, nint step);
}

/// <summary>Fits a resample a lane: <see cref="Reference.MathNetEngine.Resample"/>, rearranged for speed.</summary>
internal sealed unsafe class FitWide<T, TReal> : IVectorFitter<T>
    where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal>
{
    private const int CurvesAtOnce = VariableLayout.CurvesAtOnce;

    private readonly ProblemLayout<TReal> layout;
    private readonly DesignWide<T, TReal> design;
    private readonly SolverWide<T> solver;
    private readonly ControlWide<T, TReal>? control;
    private readonly bool hasFewCurves;
    private readonly int n, p, size;

    /// <summary>[Z C]ᵀ; B; origin + δz for both limits; and the last two rows of a fit.</summary>
    private readonly View<T> columns, slopes, origins, intercepts;

    /// <summary>[δz δc].</summary>
    private readonly T* means;

    private bool hasDrawn;

    public FitWide(ProblemLayout<TReal> layout, Arena arena)
    {
        (this.layout, hasFewCurves) = (layout, layout.Problem.HasFewCurves);
        (n, p, size) = (layout.Curves, layout.Columns, layout.Size);
        design = new(layout, arena);
        solver = new(layout.Problem.FullRank, size, layout.Problem.RankRule, arena);
        control = layout.Problem.Control is null ? null : new(layout, arena);
        columns = arena.Take<T>(p + size, hasFewCurves ? Arena.RoundUp(n, VariableLayout.Group) : CurvesAtOnce);
        slopes = hasFewCurves ? arena.Take<T>(p, size) : solver.Solution;
        origins = arena.Take<T>(2, p);
        intercepts = arena.Take<T>(2, size);
        means = arena.Take<T>(p + size);
    }

    public int Lanes => T.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Fit(ReadOnlySpan<int> resamples, T* fits, nint step)
    {
        design.Seek(resamples);
        new Span<T>(means, p + size).Clear();
        int rank = hasFewCurves ? SolveByCurves(resamples.Length) : SolveByColumns(resamples.Length);
        control?.Apply(slopes, means);
        FindIntercepts();

        var fit = new View<T>(fits, size * step, step);
        Tiles.Copy(slopes, p, size, fit);
        Tiles.Copy(intercepts, 2, size, fit.From(p, 0));
        if (layout.Problem.ShowsControls)
        {
            control!.Show(fit.From(p + 2, 0));
        }
        return rank;
    }

    /// <summary>δc − (origin + δz)B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindIntercepts()
    {
        for (int j = 0; j < p; j++)
        {
            origins[0, j] = T.Broadcast(layout.Origins.Row(0) + j) + means[j];
            origins[1, j] = T.Broadcast(layout.Origins.Row(1) + j) + means[j];
        }
        for (int k = 0; k < size; k++)
        {
            intercepts[0, k] = intercepts[1, k] = means[p + k];
        }
        Tiles.Multiply(origins, slopes, 2, p, size, Update.Subtract, intercepts);
    }

    /// <summary>B = (ZᵀZ + penalty)⁺ZᵀC. The offsets are centred, so centring the products cancels little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SolveByColumns(int lanes)
    {
        View<T> system = solver.System;
        for (int first = 0; first < n; first += CurvesAtOnce)
        {
            int curves = Math.Min(CurvesAtOnce, n - first);
            design.Draw(first, curves, columns, means, keepsCentres: n <= CurvesAtOnce && hasDrawn);
            hasDrawn = true;
            Update update = first == 0 ? Update.Set : Update.Add;
            for (int i = 0; i < p; i += Tiles.Rows)
            {
                View<T> rest = columns.From(i, 0), corner = system.From(i, i);
                if (sizeof(T) == 64 && i + Tiles.Rows < p)
                {
                    Tiles.MultiplyTall(rest, rest.Transposed, curves, p + size - i, update, corner);
                    i += Tiles.Rows;
                }
                else
                {
                    Tiles.Multiply(rest, rest.Transposed, Tiles.Rows, curves, p + size - i, update, corner);
                }
            }
        }
        TotalsToMeans();
        for (int i = 0; i < p; i++)
        {
            T* row = system.Row(i);
            Tiles.AddScaled(means + i, means[i] * T.All(-n), p + size - i, row + i);
            for (int j = i; layout.Penalty is { } penalty && j < penalty.Ends[i]; j++)
            {
                row[j] += T.Broadcast(penalty.Entries.Row(i) + j);
            }
        }
        control?.FromSystem(system);
        return solver.Solve(lanes);
    }

    /// <summary>
    /// B = Zᵀ(ZZᵀ)⁺C. Centred rows sum to zero, which would make ZZᵀ singular. The Householder reflection that takes
    /// the mean to the last row leaves N − 1 free rows with the same ZᵀZ and ZᵀC as the N centred ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SolveByCurves(int lanes)
    {
        design.Draw(0, n, columns, means);
        TotalsToMeans();
        int free = n - 1;
        double root = Math.Sqrt(n);
        View<T> system = solver.System;
        for (int k = 0; k < p + size; k++)
        {
            T* column = columns.Row(k);
            T step = (column[free] + means[k] * T.All(root)) * T.All(1 / (root + 1));
            for (nint i = 0; i < free; i++)
            {
                column[i] -= step;
            }
        }
        for (int i = 0; i < free; i += Tiles.Rows)
        {
            View<T> rest = columns.From(0, i);
            Tiles.Multiply(rest.Transposed, rest, Tiles.Rows, p, free - i, Update.Set, system.From(i, i));
        }
        for (int i = 0; i < free; i++)
        {
            for (int k = 0; k < size; k++)
            {
                system[i, free + k] = columns[p + k, i];
            }
        }
        control?.FromCurves(columns, free);
        int rank = solver.Solve(lanes);
        Tiles.Multiply(columns, solver.Solution, p, free, size, Update.Set, slopes);
        return rank;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TotalsToMeans()
    {
        T share = T.All(1.0 / n);
        for (nint k = 0; k < p + size; k++)
        {
            means[k] *= share;
        }
    }
}
