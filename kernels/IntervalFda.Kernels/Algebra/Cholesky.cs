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
/// One column of two Cholesky factors, a row a thread: that of A, and that of A − τI, which proves the rank. Each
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
    public int Items => Factor.Rows + Proof.Rows - 2 * Column;

    public double Cost => 2 * Launch.Access * Column + 40;

    public void Run(int item, int lane)
    {
        int row = Column + item;
        if (row < Factor.Rows)
        {
            Eliminate(Factor.Lane(lane), row, 0, lane);
            return;
        }
        double pivot = Eliminate(Proof.Lane(lane), row - Factor.Rows + Column, Cutoffs[lane], lane);
        // ILGPU's OpenCL comparisons cannot be trusted with NaN.
        if (row == Factor.Rows && (double.IsNaN(pivot) || pivot <= 0))
        {
            Unproven[lane] = 1;
        }
    }

    private double Eliminate(Batch factor, int row, double shift, int lane)
    {
        Batch system = System.Lane(lane);
        double pivot = system[Column, Column] - shift, entry = system[row, Column];
        for (int k = 0; k < Column; k++)
        {
            double above = factor[Column, k];
            pivot -= above * above;
            entry -= above * factor[row, k];
        }
        factor[row, Column] = (row == Column ? pivot : entry) / Math.Sqrt(pivot);
        return pivot;
    }
}

/// <summary>Rows End − 1 down to First of the solution of LᵀX = Y, a right-hand side a thread.</summary>
internal readonly record struct BackSubstitution(Batch Factor, Batch Solution, int First, int End) : IKernel
{
    public int Items => Solution.Columns;

    public double Cost => 2 * Launch.Access * (End - First) * (Solution.Rows - First);

    public void Run(int item, int lane)
    {
        Batch factor = Factor.Lane(lane), solution = Solution.Lane(lane);
        for (int row = End - 1; row >= First; row--)
        {
            double rest = factor[solution.Rows + item, row];
            for (int k = row + 1; k < solution.Rows; k++)
            {
                rest -= factor[k, row] * solution[k, item];
            }
            solution[row, item] = rest / factor[row, row];
        }
    }
}
