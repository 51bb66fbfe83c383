using System.Numerics;
using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;

namespace IntervalFda.Compute.Cpu;

/// <summary>The <see cref="ControlVariate"/> of a resample a lane.</summary>
internal sealed unsafe class ControlWide<T, TReal>(ProblemLayout<TReal> layout, Arena arena)
    where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal>
{
    private readonly int p = layout.Columns, size = layout.Size;
    private readonly View<TReal> baseline = layout.Baseline, inverse = layout.ExpectedInverse;

    /// <summary>Holds r, and then Au.</summary>
    private readonly View<T> product = arena.Take<T>(layout.Columns, layout.Size);

    /// <summary>u, and G⁺Au.</summary>
    private readonly View<T> first = arena.Take<T>(layout.Columns, layout.Size),
        second = arena.Take<T>(layout.Columns, layout.Size);

    /// <summary>Finds both controls from [A ZᵀC], given from the diagonal on, and fills in the rest of A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FromSystem(in View<T> system)
    {
        for (nint i = 0; i < p; i++)
        {
            T* row = system.Row(i), below = row + i, residual = product.Row(i);
            for (nint j = i + 1; j < p; j++)
            {
                *(below += system.Down) = row[j];
            }
            for (nint k = 0; k < size; k++)
            {
                residual[k] = row[p + k];
            }
        }
        Tiles.Multiply(system, baseline, p, p, size, Update.Subtract, product);
        InverseTimesProduct(first);
        Tiles.Multiply(system, first, p, p, size, Update.Set, product);
        InverseTimesProduct(second);
    }

    /// <summary>Finds both controls from [Z C]ᵀ of few curves, whose C it overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FromCurves(in View<T> columns, int curves)
    {
        View<T> z = columns.Transposed, c = columns.From(p, 0).Transposed;
        Tiles.Multiply(z, baseline, curves, p, size, Update.Subtract, c);
        Tiles.Multiply(columns, c, p, curves, size, Update.Set, product);
        InverseTimesProduct(first);
        Tiles.Multiply(z, first, curves, p, size, Update.Set, c);
        Tiles.Multiply(columns, c, p, curves, size, Update.Set, product);
        InverseTimesProduct(second);
    }

    /// <summary>Corrects the slopes, and adds δz × (B₀ − correction) to δc so that the intercepts follow.</summary>
    /// <param name="slopes">B.</param>
    /// <param name="means">[δz δc].</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(in View<T> slopes, T* means)
    {
        ControlVariate control = layout.Problem.Control!;
        T firstWeight = T.All(control.FirstWeight), secondWeight = T.All(control.SecondWeight);
        for (nint j = 0; j < p; j++)
        {
            T* u = first.Row(j), v = second.Row(j), slope = slopes.Row(j), shifts = means + p;
            TReal* mean = layout.SecondMean.Row(j), start = baseline.Row(j);
            for (nint k = 0; k < size; k++)
            {
                v[k] -= T.Broadcast(mean + k);
                T correction = firstWeight * u[k];
                T.AddProduct(ref correction, secondWeight, v[k]);
                slope[k] -= correction;
                T.AddProduct(ref shifts[k], means[j], T.Broadcast(start + k) - correction);
            }
        }
    }

    /// <summary>After <see cref="Apply"/>, copies u and v one above the other.</summary>
    public void Show(in View<T> destination)
    {
        Tiles.Copy(first, p, size, destination);
        Tiles.Copy(second, p, size, destination.From(p, 0));
    }

    /// <summary>G⁺ is symmetric, so the transposed product has it on the right, where all lanes share it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void InverseTimesProduct(in View<T> result) =>
        Tiles.Multiply(product.Transposed, inverse, size, p, p, Update.Set, result.Transposed);
}
