using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// Solves a system in place in shared memory, by Cholesky's method without its square roots, A = LDLᵀ. Half of the
/// group works on A, and half on A − τI, whose pivots prove the rank.
/// </summary>
/// <param name="Memory">The group's shared memory.</param>
/// <param name="System">The lower triangle of A, and below it the right-hand sides as rows.</param>
/// <param name="Proof">Room for A − τI.</param>
internal readonly record struct GroupSolver<T>(ArrayView<T> Memory, SharedMatrix System, SharedMatrix Proof)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int WarpSize = 32;

    /// <summary>A column for each right-hand side.</summary>
    public LaneMatrix<T> Solution => System.In(Memory).RowRange(Order, System.Rows - Order).Transposed;

    private int Order => System.Columns;

    /// <summary>Sets the mark to 1 if the rank is not proved, and otherwise to 0.</summary>
    public void Solve(RankProof<T> rule, ref int unproven)
    {
        FillProof(rule);
        Group.Barrier();
        int half = Group.DimX >> 1;
        bool proves = Group.IdxX >= half;
        LaneMatrix<T> matrix = (proves ? Proof : System).In(Memory);
        for (int column = 0; column < Order; column++)
        {
            Eliminate(matrix, column, proves ? Group.IdxX - half : Group.IdxX, half);
            Group.Barrier();
        }
        if (Group.IdxX == Group.DimX - 1)
        {
            unproven = HasPositivePivots(Proof.In(Memory)) ? 0 : 1;
        }
        for (int side = Group.IdxX; side < Solution.Columns; side += Group.DimX)
        {
            Substitute(side);
        }
        Group.Barrier();
    }

    /// <summary>Takes one column from the later ones, a warp to each. It stays as it is, so all may read it.</summary>
    private static void Eliminate(LaneMatrix<T> matrix, int column, int thread, int threads)
    {
        int width = XMath.Min(WarpSize, threads), warp = thread / width, inWarp = thread - warp * width;
        T inverse = T.One / matrix[column, column];
        for (int j = column + 1 + warp; j < matrix.Columns; j += threads / width)
        {
            T factor = matrix[j, column] * inverse;
            for (int i = j + inWarp; i < matrix.Rows; i += width)
            {
                matrix[i, j] -= matrix[i, column] * factor;
            }
        }
    }

    private static bool HasPositivePivots(LaneMatrix<T> matrix)
    {
        bool arePositive = true;
        for (int i = 0; i < matrix.Columns; i++)
        {
            arePositive &= Real.IsPositive(matrix[i, i]);
        }
        return arePositive;
    }

    private void FillProof(RankProof<T> rule)
    {
        LaneMatrix<T> system = System.In(Memory), proof = Proof.In(Memory);
        T cutoff = rule.Cutoff(system);
        for (int entry = Group.IdxX; entry < Order * Order; entry += Group.DimX)
        {
            int j = entry / Order, i = entry - j * Order;
            if (i >= j)
            {
                proof[i, j] = i == j ? system[i, j] - cutoff : system[i, j];
            }
        }
    }

    private void Substitute(int side)
    {
        LaneMatrix<T> factor = System.In(Memory), solution = Solution;
        for (int row = Order - 1; row >= 0; row--)
        {
            T rest = solution[row, side];
            for (int later = row + 1; later < Order; later++)
            {
                rest -= factor[later, row] * solution[later, side];
            }
            solution[row, side] = rest / factor[row, row];
        }
    }
}
