using ILGPU;
using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// τ, the rank rule's cutoff with the trace in place of the largest eigenvalue, which it bounds. If A − τI has a
/// Cholesky factor then no eigenvalue of A is dropped, and its inverse is the generalised inverse.
/// </summary>
internal readonly record struct RankCutoff(
    Batch System, double Relative, double Absolute, ArrayView<double> Cutoffs, ArrayView<int> Unproven) : IKernel
{
    public int Items => 1;

    public double Cost => Launch.Access * System.Columns;

    public void Run(int item, int lane)
    {
        Batch system = System.Lane(lane);
        double trace = 0;
        for (int i = 0; i < system.Columns; i++)
        {
            trace += system[i, i];
        }
        Cutoffs[lane] = XMath.Max(Relative * trace, Absolute);
        Unproven[lane] = 0;
    }
}

/// <summary>
/// One column of two Cholesky factors, four rows a thread: that of A, and that of A − τI, which proves the rank. Each
/// thread works out the pivot for itself from numbers it reads anyway, so none waits for another.
/// </summary>
/// <param name="System">The lower triangle of A, n × n, and below it the right-hand sides as rows.</param>
/// <param name="Factor">L, and below it the right-hand sides after forward substitution.</param>
/// <param name="Proof">The factor of A − τI.</param>
/// <param name="Cutoffs">τ.</param>
/// <param name="Unproven">Set to 1 where A − τI has no factor.</param>
/// <param name="Column">The columns before this one are done.</param>
internal readonly record struct CholeskyColumn(
    Batch System, Batch Factor, Batch Proof, ArrayView<double> Cutoffs, ArrayView<int> Unproven, int Column) : IKernel
{
    public int Items => Quads(Factor) + Quads(Proof);

    public double Cost => 5 * Launch.Access * Column + 60;

    public void Run(int item, int lane)
    {
        int ofProof = item - Quads(Factor);
        if (ofProof < 0)
        {
            Eliminate(Factor.Lane(lane).Transposed, Column + Quad.Length * item, 0, lane);
            return;
        }
        double pivot = Eliminate(Proof.Lane(lane).Transposed, Column + Quad.Length * ofProof, Cutoffs[lane], lane);
        // ILGPU's OpenCL comparisons cannot be trusted with NaN.
        if (ofProof == 0 && (double.IsNaN(pivot) || pivot <= 0))
        {
            Unproven[lane] = 1;
        }
    }

    private int Quads(Batch factor) => Quad.Cover(factor.Rows - Column);

    /// <summary>The diagonal entry is written without the shift, but that of the proof is never read.</summary>
    private double Eliminate(Batch upper, int first, double shift, int lane)
    {
        Batch system = System.Lane(lane).Transposed;
        double pivot = system[Column, Column] - shift;
        Quad entries = system.Read(Column, first);
        for (int k = 0; k < Column; k++)
        {
            double above = upper[k, Column];
            pivot -= above * above;
            entries = entries.Plus(-above, upper.Read(k, first));
        }
        upper.Write(Column, first, entries.Times(1 / Math.Sqrt(pivot)));
        return pivot;
    }
}

/// <summary>Rows End − 1 down to First of the solution of LᵀX = Y, four right-hand sides a thread.</summary>
internal readonly record struct BackSubstitution(Batch Factor, Batch Solution, int First, int End) : IKernel
{
    public int Items => Quad.Cover(Solution.Columns);

    public double Cost => 5 * Launch.Access * (End - First) * (Solution.Rows - First);

    public void Run(int item, int lane)
    {
        Batch factor = Factor.Lane(lane), solution = Solution.Lane(lane);
        Batch sides = factor.RowRange(solution.Rows, solution.Columns).Transposed;
        int first = Quad.Length * item;
        for (int row = End - 1; row >= First; row--)
        {
            Quad rest = sides.Read(row, first);
            for (int k = row + 1; k < solution.Rows; k++)
            {
                rest = rest.Plus(-factor[k, row], solution.Read(k, first));
            }
            solution.Write(row, first, rest.Times(1 / factor[row, row]));
        }
    }
}
