using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>The portable kernels that make a batch, in order. Each leaves its result on the device.</summary>
internal readonly record struct PortableStages<T>(PortableForm<T> Form, Workspace<T> Space, Batch Batch)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The most steps of back substitution that one thread takes in a launch.</summary>
    private const int StepsInLaunch = 1 << 17;

    public CommonStages<T> Common =>
        new(Form.Terms, FreeRows, Space.System, Space.Means, Space.Scratch, Space.First, Space.Second);

    private ResamplingProblem Problem => Form.Problem;

    private LaneMatrix<T> Zero => Form.Terms.Zero;

    /// <summary>The centred [Z C].</summary>
    private LaneMatrix<T> FreeRows => Space.Data.RowRange(0, Problem.Curves - 1);

    /// <summary>Fills [Z C] and centres it.</summary>
    public void Draw()
    {
        int column = 0;
        foreach (var (draws, map, centre) in Form.Variables)
        {
            LaneMatrix<T> block = Space.Data.ColumnRange(column, centre.Columns);
            if (draws is { } kernel)
            {
                LaneMatrix<T> sums = Space.Drawn.ColumnRange(0, map.Rows);
                Run(kernel with { Key = Batch.Key, Sums = sums });
                Batch.Run(new Product<T>(sums, map, centre, block));
            }
            else
            {
                Batch.Run(new SumRows<T>(block.RowRange(0, 0), centre, block));
            }
            column += centre.Columns;
        }
        T reflection = T.CreateTruncating(1 / (1 + Math.Sqrt(Problem.Curves)));
        Batch.Run(new SumRows<T>(Space.Data, Zero, Space.Sums));
        Batch.Run(new Centring<T>(Space.Data, Space.Sums, Space.Means, reflection));
    }

    /// <summary>ZᵀZ + penalty over CᵀZ, or with fewer curves than columns, ZZᵀ over Cᵀ.</summary>
    public void FormSystems()
    {
        LaneMatrix<T> data = FreeRows, z = Common.Z, system = Space.System;
        if (Problem.HasFewCurves)
        {
            Common.FormByCurves(Batch);
        }
        else if (Space.Partials.Rows == system.Rows)
        {
            Batch.Run(new Product<T>(data.Transposed, z, Form.Terms.Penalty, system, Above: 0));
        }
        else
        {
            Batch.Run(new Product<T>(data.Transposed, z, Zero, Space.Partials, Above: 0));
            Batch.Run(new SumRows<T>(Space.Partials, Form.Terms.Penalty, system));
        }
    }

    /// <summary>Solves every system by Cholesky's method, and marks those not proved to be of full rank.</summary>
    public void Solve(ArrayView<int> unproven)
    {
        int order = Space.System.Columns, rows = Math.Max(1, StepsInLaunch / order);
        Batch.Run(new RankCutoff<T>(Space.System, Form.Terms.Proof, Space.Cutoffs, unproven));
        for (int column = 0; column < order; column++)
        {
            Batch.Run(new CholeskyColumn<T>(Space.System, Space.Factor, Space.Proof, Space.Cutoffs, unproven, column));
        }
        for (int end = order; end > 0; end -= rows)
        {
            Batch.Run(new BackSubstitution<T>(Space.Factor, Space.Solution, Math.Max(0, end - rows), end));
        }
    }

    private void Run(Draws<T> draws)
    {
        if (Batch.Device.Found.IsOpenCLCpu)
        {
            Batch.Run(new StagedDraws<T>(draws));
        }
        else
        {
            Batch.Run(draws);
        }
    }
}
