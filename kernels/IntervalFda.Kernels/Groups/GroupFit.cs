using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// A whole resample by one group, in shared memory: only its fit and its mark reach the device's memory. Most stages
/// are portable kernels, whose items the group's threads share out.
/// </summary>
/// <param name="Key">The seed and the first resample.</param>
/// <param name="Draws">The variables.</param>
/// <param name="Layout">Where the matrices lie.</param>
/// <param name="Curves">N.</param>
/// <param name="Penalty">With rows of zeros for the right-hand sides below it; all zeros if there is none.</param>
/// <param name="Zero">0 in every entry.</param>
/// <param name="Origins">2 × p.</param>
/// <param name="Proof">What proves a system's rank.</param>
/// <param name="Control">What is taken from every fit, if anything.</param>
/// <param name="Fits">Receives the fits.</param>
/// <param name="Unproven">Receives 1 for a resample whose rank is not proved, and 0 for the others.</param>
/// <param name="Work">The multiply-adds of one resample.</param>
internal readonly record struct GroupFit<T>(
    DrawKey Key, GroupDraws<T> Draws, GroupLayout Layout, int Curves, LaneMatrix<T> Penalty, LaneMatrix<T> Zero,
    LaneMatrix<T> Origins, RankProof<T> Proof, Control<T> Control, LaneMatrix<T> Fits, ArrayView<int> Unproven,
    long Work) : IGroupKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Launch.GroupSize;

    public double Cost => (double)Work / Items;

    public int SharedBytes => Layout.Length * Interop.SizeOf<T>();

    private int Columns => Origins.Columns;

    public void Run(int item, int lane)
    {
        ArrayView<T> memory = SharedMemory.GetDynamic<T>();
        LaneMatrix<T> system = Layout.System.In(memory), data = Layout.Data.In(memory);
        LaneMatrix<T> means = Layout.Means.In(memory).RowRange(0, 1), sums = Layout.Means.In(memory).RowRange(1, 1);
        Copy(Zero, sums);
        Copy(Penalty, system);
        for (int first = 0; first < Curves; first += data.Rows)
        {
            LaneMatrix<T> rows = data.RowRange(0, XMath.Min(data.Rows, Curves - first));
            Draws.Fill(Key, lane, first, rows);
            Group.Barrier();
            ShareOutFromLast(new SumRows<T>(rows, sums, sums));
            if (!Layout.HasFewCurves)
            {
                ShareOut(new Product<T>(rows.Transposed, rows.ColumnRange(0, Columns), system, system, Above: 0));
            }
            Group.Barrier();
        }

        LaneMatrix<T> z = data.RowRange(0, Curves - 1).ColumnRange(0, Columns);
        if (Layout.HasFewCurves)
        {
            FormByCurves(data.RowRange(0, Curves), sums, means, system);
        }
        else
        {
            CentreProducts(sums, means, system);
        }
        Group.Barrier();

        LaneMatrix<T> correction = Layout.Correction.In(memory);
        if (Control.IsUsed)
        {
            FindCorrection(data.RowRange(0, Curves - 1), system, Layout.Residual.In(memory), correction);
        }
        var solver = new GroupSolver<T>(memory, Layout.System, Layout.Proof);
        solver.Solve(Proof, ref Unproven[lane]);
        LaneMatrix<T> slopes = solver.Solution;
        if (Layout.HasFewCurves)
        {
            slopes = Layout.Slopes.In(memory);
            ShareOut(new Product<T>(z.Transposed, solver.Solution, Zero, slopes));
            Group.Barrier();
        }
        if (Control.IsUsed)
        {
            ShareOut(new ControlledSlopes<T>(correction, Control.MinusBaseline, means, slopes));
            Group.Barrier();
        }
        ShareOut(new WholeFits<T>(slopes, means, Origins, Fits.Lane(lane)));
    }

    private static void ShareOut<TStage>(TStage stage)
        where TStage : struct, IKernel => RunItems(stage, Group.IdxX);

    /// <summary>For a short stage, which so runs beside the next on other warps.</summary>
    private static void ShareOutFromLast<TStage>(TStage stage)
        where TStage : struct, IKernel => RunItems(stage, Group.DimX - 1 - Group.IdxX);

    private static void RunItems<TStage>(TStage stage, int first)
        where TStage : struct, IKernel
    {
        for (int item = first, items = stage.Items; item < items; item += Group.DimX)
        {
            stage.Run(item, 0);
        }
    }

    private static void Copy(LaneMatrix<T> source, LaneMatrix<T> destination) =>
        ShareOut(new SumRows<T>(destination.RowRange(0, 0), source, destination));

    /// <summary>ZZᵀ over Cᵀ, from the N − 1 free rows.</summary>
    private void FormByCurves(LaneMatrix<T> data, LaneMatrix<T> sums, LaneMatrix<T> means, LaneMatrix<T> system)
    {
        ShareOut(new Centring<T>(data, sums, means, T.One / (T.One + T.Sqrt(Real.Of<T>(Curves)))));
        Group.Barrier();
        LaneMatrix<T> free = data.RowRange(0, Curves - 1), z = free.ColumnRange(0, Columns);
        LaneMatrix<T> c = free.ColumnRange(Columns, data.Columns - Columns);
        ShareOut(new Product<T>(z, z.Transposed, Zero, system.RowRange(0, free.Rows), Above: 0));
        Copy(c.Transposed, system.RowRange(free.Rows, c.Columns));
    }

    /// <summary>G⁺r, from the free rows if there are few curves, and otherwise from the system.</summary>
    private void FindCorrection(
        LaneMatrix<T> free, LaneMatrix<T> system, LaneMatrix<T> residual, LaneMatrix<T> correction)
    {
        if (Layout.HasFewCurves)
        {
            LaneMatrix<T> z = free.ColumnRange(0, Columns), c = free.ColumnRange(Columns, residual.Columns);
            ShareOut(new Product<T>(z, Control.MinusBaseline, c, c));
            Group.Barrier();
            ShareOut(new Product<T>(z.Transposed, c, Zero, residual));
        }
        else
        {
            ShareOut(new ControlResidual<T>(system, Control.MinusBaseline, residual));
        }
        Group.Barrier();
        ShareOut(new Product<T>(Control.Inverse, residual, Zero, correction));
    }

    /// <summary>Takes the means out of ZᵀZ and CᵀZ. The centres are centred, so this cancels little.</summary>
    private void CentreProducts(LaneMatrix<T> sums, LaneMatrix<T> means, LaneMatrix<T> system)
    {
        T share = T.One / Real.Of<T>(Curves);
        for (int entry = Group.IdxX; entry < system.Rows * system.Columns; entry += Group.DimX)
        {
            int j = entry / system.Rows, i = entry - j * system.Rows;
            T mean = sums[0, i] * share;
            system[i, j] -= mean * sums[0, j];
            if (j == 0)
            {
                means[0, i] = mean;
            }
        }
    }
}
