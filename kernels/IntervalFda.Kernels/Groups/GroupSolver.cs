namespace IntervalFda.Kernels;

/// <summary>
/// Solves each of a group's systems in place by Cholesky's method, a warp for each. Half of it factorises A, and half
/// A − τI, whose pivots prove the rank. A factor's diagonal is kept apart, and zeros end its rows, so that they are
/// read in quads.
/// </summary>
/// <param name="System">The lower triangle of A, and below it the right-hand sides as rows; row-major.</param>
/// <param name="Proof">Room for A − τI, with the same strides.</param>
/// <param name="Pivots">Room for the two diagonals.</param>
internal readonly record struct GroupSolver<T>(LaneMatrix<T> System, LaneMatrix<T> Proof, LaneMatrix<T> Pivots)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column for each right-hand side.</summary>
    public LaneMatrix<T> Solution => System.RowRange(Order, System.Rows - Order).Transposed;

    private static int Half => Warp.WarpSize >> 1;

    private int Order => System.Columns;

    /// <summary>Sets each lane's mark to 1 if its rank is not proved, and otherwise to 0.</summary>
    public void Solve(GroupRunner runner, RankProof<T> rule, ArrayView<int> unproven)
    {
        runner.Run(new ShiftedCopy(System, rule, Proof));
        int warps = Group.DimX / Warp.WarpSize, isProof = Warp.LaneIdx < Half ? 0 : 1;
        int thread = Warp.LaneIdx - isProof * Half;
        LaneMatrix<T> matrix = isProof == 1 ? System with { Offset = Proof.Offset, Rows = Order } : System;
        for (int lane = Group.IdxX / Warp.WarpSize; lane < 1 << runner.LaneBits; lane += warps)
        {
            bool isPositive = Factorise(matrix.Lane(lane), Pivots.Lane(lane).From(isProof, 0), thread);
            if (isProof == 1 & thread == 0)
            {
                unproven[lane] = isPositive ? 0 : 1;
            }
        }
        Group.Barrier();
        runner.Run(new Substitution(System, Pivots));
    }

    /// <summary>
    /// A thread takes a row of each column in turn. It leaves the reciprocals of the diagonal in the pivots, and tells
    /// whether they were all positive.
    /// </summary>
    private static bool Factorise(LaneMatrix<T> matrix, ArrayView<T> pivots, int thread)
    {
        SetDiagonalAside(matrix, pivots, thread);
        bool isPositive = true;
        for (int j = 0; j < matrix.Columns; j++)
        {
            T pivot = pivots[j], scale = Real.InverseRoot(pivot);
            isPositive &= pivot > T.Zero;
            ArrayView<T> pivotRow = matrix.From(j, 0);
            for (int i = j + 1 + thread; i < matrix.Rows; i += Half)
            {
                ArrayView<T> row = matrix.From(i, 0);
                T sum = T.Zero;
                for (int k = 0; k < j; k += Quad.Length)
                {
                    Quad<T> own = row.QuadAt(k);
                    sum = own.AddDot(pivotRow.QuadAt(k), sum);
                }
                T entry = (row[j] - sum) * scale;
                row[j] = entry;
                if (i < matrix.Columns)
                {
                    pivots[i] -= entry * entry;
                }
            }
            Warp.Barrier();
            if (thread == 0)
            {
                pivots[j] = scale;
            }
        }
        return isPositive;
    }

    private static void SetDiagonalAside(LaneMatrix<T> matrix, ArrayView<T> pivots, int thread)
    {
        for (int i = thread; i < matrix.Columns; i += Half)
        {
            pivots[i] = matrix[i, i];
            for (int j = i; j < Quad.Length * Quad.Cover(i + 1); j++)
            {
                matrix[i, j] = T.Zero;
            }
        }
        Warp.Barrier();
    }

    /// <summary>Copies a row of A, less τ on the diagonal.</summary>
    private readonly record struct ShiftedCopy(LaneMatrix<T> System, RankProof<T> Rule, LaneMatrix<T> Proof) : IStage
    {
        public int Items => Proof.Rows;

        public void Run(int item, int lane)
        {
            LaneMatrix<T> system = System.Lane(lane), proof = Proof.Lane(lane);
            for (int k = 0; k <= item; k += Quad.Length)
            {
                proof.From(item, 0).QuadAt(k) = system.From(item, 0).QuadAt(k);
            }
            proof[item, item] -= Rule.Cutoff(system);
        }
    }

    /// <summary>Solves Lᵀx = y for one right-hand side.</summary>
    private readonly record struct Substitution(LaneMatrix<T> System, LaneMatrix<T> Pivots) : IStage
    {
        public int Items => System.Rows - System.Columns;

        public void Run(int item, int lane)
        {
            LaneMatrix<T> factor = System.Lane(lane);
            ArrayView<T> side = factor.From(factor.Columns + item, 0), scales = Pivots.Lane(lane).From(0, 0);
            for (int j = factor.Columns - 1; j >= 0; j--)
            {
                ArrayView<T> row = factor.From(j, 0);
                T x = side[j] * scales[j];
                side[j] = x;
                for (int k = 0; k < j; k += Quad.Length)
                {
                    Quad<T> rest = side.QuadAt(k);
                    side.QuadAt(k) = rest.Plus(-x, row.QuadAt(k));
                }
            }
        }
    }
}
