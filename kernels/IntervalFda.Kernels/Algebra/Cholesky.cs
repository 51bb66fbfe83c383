namespace IntervalFda.Kernels;

/// <summary>
/// τ, the rank rule's cutoff with the trace in place of the largest eigenvalue, which it bounds. If A − τI has a
/// Cholesky factor then no eigenvalue of A is dropped, and its inverse is the generalised inverse.
/// </summary>
internal readonly record struct RankProof<T>(T Relative, T Absolute)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public T Cutoff(LaneMatrix<T> system)
    {
        T relative = Relative * system.Trace();
        return relative > Absolute ? relative : Absolute;
    }
}

/// <summary>Sets each system's τ, and clears its mark.</summary>
internal readonly record struct RankCutoff<T>(
    LaneMatrix<T> System, RankProof<T> Proof, ArrayView<T> Cutoffs, ArrayView<int> Unproven) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => 1;

    public double Cost => Launch.Access * System.Columns;

    public void Run(int item, int lane)
    {
        Cutoffs[lane] = Proof.Cutoff(System.Lane(lane));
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
internal readonly record struct CholeskyColumn<T>(
    LaneMatrix<T> System, LaneMatrix<T> Factor, LaneMatrix<T> Proof, ArrayView<T> Cutoffs, ArrayView<int> Unproven,
    int Column) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Quads(Factor) + Quads(Proof);

    public double Cost => 5 * Launch.Access * Column + 60;

    public void Run(int item, int lane)
    {
        int ofProof = item - Quads(Factor);
        if (ofProof < 0)
        {
            Eliminate(Factor.Lane(lane).Transposed, Column + Quad.Length * item, T.Zero, lane);
            return;
        }
        T pivot = Eliminate(Proof.Lane(lane).Transposed, Column + Quad.Length * ofProof, Cutoffs[lane], lane);
        if (ofProof == 0 && !Real.IsPositive(pivot))
        {
            Unproven[lane] = 1;
        }
    }

    private int Quads(LaneMatrix<T> factor) => Quad.Cover(factor.Rows - Column);

    /// <summary>The diagonal entry is written without the shift, but that of the proof is never read.</summary>
    private T Eliminate(LaneMatrix<T> upper, int first, T shift, int lane)
    {
        LaneMatrix<T> system = System.Lane(lane).Transposed;
        T pivot = system[Column, Column] - shift;
        Quad<T> entries = system.Read(Column, first);
        for (int k = 0; k < Column; k++)
        {
            T above = upper[k, Column];
            pivot -= above * above;
            entries = entries.Plus(-above, upper.Read(k, first));
        }
        upper.Write(Column, first, entries.Times(T.One / T.Sqrt(pivot)));
        return pivot;
    }
}

/// <summary>Rows End − 1 down to First of the solution of LᵀX = Y, four right-hand sides a thread.</summary>
internal readonly record struct BackSubstitution<T>(
    LaneMatrix<T> Factor, LaneMatrix<T> Solution, int First, int End) : IKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Quad.Cover(Solution.Columns);

    public double Cost => 5 * Launch.Access * (End - First) * (Solution.Rows - First);

    public void Run(int item, int lane)
    {
        LaneMatrix<T> factor = Factor.Lane(lane), solution = Solution.Lane(lane);
        LaneMatrix<T> sides = factor.RowRange(solution.Rows, solution.Columns).Transposed;
        int first = Quad.Length * item;
        for (int row = End - 1; row >= First; row--)
        {
            Quad<T> rest = sides.Read(row, first);
            for (int k = row + 1; k < solution.Rows; k++)
            {
                rest = rest.Plus(-factor[k, row], solution.Read(k, first));
            }
            solution.Write(row, first, rest.Times(T.One / factor[row, row]));
        }
    }
}
