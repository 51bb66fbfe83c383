using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Curves;

namespace IntervalFda.Compute.Cpu;

/// <summary>One thread's means of finding bands, whatever the vector width.</summary>
internal interface IBandFinder
{
    /// <summary>Fills the band's rows for one tile's columns of curves, from the given one on.</summary>
    void Find(int firstCurve, BandEdges band);
}

internal sealed unsafe class BandWide<T>(BandLayout layout, Arena arena) : IBandFinder where T : unmanaged, ILanes<T>
{
    private readonly int vectors = layout.Padded / T.Count;
    private readonly QuickSelect<T> selection = new(layout.Padded, arena);
    private readonly T* sample = (T*)arena.Take<double>(layout.Padded);

    /// <summary>A row a curve, holding each of its coefficients for all replicates.</summary>
    private readonly View<T> coefficients = arena.Take<T>(Tiles.Columns, layout.Size * (layout.Padded / T.Count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(int firstCurve, BandEdges band)
    {
        BandProblem problem = layout.Problem;
        Tiles.Multiply(new View<T>((T*)layout.Fits, layout.Rows), layout.Design.From(firstCurve, 0).Transposed,
            layout.Size * vectors, layout.Rows, Tiles.Columns, Update.Set, coefficients.Transposed);
        var (low, high) = (problem.Position(0), problem.Position(1));
        for (int i = firstCurve; i < Math.Min(firstCurve + Tiles.Columns, problem.Design.RowCount); i++)
        {
            for (int j = 0; j < layout.Points; j++)
            {
                Evaluate(coefficients.Row(i - firstCurve), j);
                band.Low[i, j] = selection.Quantile((double*)sample, problem.Replicates, low.Rank, low.Fraction);
                band.High[i, j] = selection.Quantile((double*)sample, problem.Replicates, high.Rank, high.Fraction);
            }
        }
    }

    /// <summary>Fills the sample with one curve's replicates at one point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(T* curve, int point)
    {
        int start = layout.Values.Starts[point], end = layout.Values.Ends[point];
        double* values = layout.Values.Entries.Row(point);
        T* residuals = (T*)layout.Residuals(point, (double*)sample), result = sample;
        for (nint v = 0, count = vectors; v < count; v += 4)
        {
            T a = residuals[v], b = residuals[v + 1], c = residuals[v + 2], d = residuals[v + 3];
            T* x = curve + start * count + v;
            for (nint k = start; k < end; k++, x += count)
            {
                T value = T.All(values[k]);
                T.AddProduct(ref a, x[0], value);
                T.AddProduct(ref b, x[1], value);
                T.AddProduct(ref c, x[2], value);
                T.AddProduct(ref d, x[3], value);
            }
            (result[v], result[v + 1], result[v + 2], result[v + 3]) = (a, b, c, d);
        }
    }
}
