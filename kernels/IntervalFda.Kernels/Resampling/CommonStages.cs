namespace IntervalFda.Kernels;

/// <summary>What both forms of the kernels need of a problem besides its variables.</summary>
/// <param name="Zero">0 in every entry.</param>
/// <param name="Penalty">With rows of zeros for the right-hand sides below it; all zeros if there is none.</param>
/// <param name="Origins">The lower origin above the upper, 2 × p.</param>
/// <param name="Proof">What proves a system's rank.</param>
/// <param name="Control">What is taken from every fit, if anything.</param>
internal readonly record struct SystemTerms<T>(
    LaneMatrix<T> Zero, LaneMatrix<T> Penalty, LaneMatrix<T> Origins, RankProof<T> Proof, Control<T> Control)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>The stages that both forms run alike. The system has order n = p, or N − 1 with few curves.</summary>
/// <param name="Terms">What all resamples share.</param>
/// <param name="Data">[Z C], centred, in its N − 1 free rows. It is read only if there are few curves.</param>
/// <param name="System">The lower triangle of A, and below it the right-hand sides as rows.</param>
/// <param name="Means">One row: δz, then δc.</param>
/// <param name="Scratch">p × K, for the controls.</param>
/// <param name="First">p × K, for <see cref="ControlledSlopes{T}.First"/>.</param>
/// <param name="Second">p × K, for <see cref="ControlledSlopes{T}.Second"/>.</param>
internal readonly record struct CommonStages<T>(
    SystemTerms<T> Terms, LaneMatrix<T> Data, LaneMatrix<T> System, LaneMatrix<T> Means, LaneMatrix<T> Scratch,
    LaneMatrix<T> First, LaneMatrix<T> Second)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool HasFewCurves => System.Columns < Terms.Origins.Columns;

    public LaneMatrix<T> Z => Data.ColumnRange(0, Terms.Origins.Columns);

    private LaneMatrix<T> C => Data.ColumnRange(Z.Columns, Sides.Rows);

    private LaneMatrix<T> Sides => System.RowRange(System.Columns, System.Rows - System.Columns);

    /// <summary>The system of few curves: ZZᵀ over Cᵀ.</summary>
    public void FormByCurves<TRunner>(TRunner runner)
        where TRunner : struct, IStageRunner
    {
        runner.Run(new Product<T>(Z, Z.Transposed, Terms.Zero, System.RowRange(0, Z.Rows), Above: 0));
        runner.Run(new SumRows<T>(C.Transposed, Terms.Zero, Sides));
    }

    /// <summary>It needs the system before that is solved, and overwrites C.</summary>
    public void FindControls<TRunner>(TRunner runner)
        where TRunner : struct, IStageRunner
    {
        Control<T> control = Terms.Control;
        if (control.IsUsed)
        {
            MultiplyByNormal(runner, control.MinusBaseline, C, Sides.Transposed);
            runner.Run(new Product<T>(control.Inverse, Scratch, Terms.Zero, First));
            MultiplyByNormal(runner, First, Terms.Zero, Terms.Zero);
            runner.Run(new Product<T>(control.SecondFactor, Scratch, control.SecondAddend, Second));
        }
    }

    /// <summary>Turns the solutions into fits. The slopes are the solution itself, unless curves are few.</summary>
    public void Finish<TRunner>(TRunner runner, LaneMatrix<T> solution, LaneMatrix<T> slopes, LaneMatrix<T> fits)
        where TRunner : struct, IStageRunner
    {
        if (HasFewCurves)
        {
            runner.Run(new Product<T>(Z.Transposed, solution, Terms.Zero, slopes));
        }
        if (Terms.Control.IsUsed)
        {
            runner.Run(new ControlledSlopes<T>(Terms.Control, First, Second, Means, slopes));
        }
        runner.Run(new WholeFits<T>(slopes, Means, Terms.Origins, fits));
    }

    /// <summary>Sets the scratch to Ax + h, where h = Zᵀc. With few curves that is Zᵀ(Zx + c).</summary>
    private void MultiplyByNormal<TRunner>(TRunner runner, LaneMatrix<T> x, LaneMatrix<T> c, LaneMatrix<T> h)
        where TRunner : struct, IStageRunner
    {
        if (HasFewCurves)
        {
            runner.Run(new Product<T>(Z, x, c, C));
            runner.Run(new Product<T>(Z.Transposed, C, Terms.Zero, Scratch));
        }
        else
        {
            runner.Run(new SymmetricProduct<T>(System, x, h, Scratch));
        }
    }
}
