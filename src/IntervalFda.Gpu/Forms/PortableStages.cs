using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>The portable kernels that make a batch, in order. Each leaves its result on the device.</summary>
internal readonly record struct PortableStages<T>(PortableForm<T> Form, Workspace<T> Space, Batch Batch)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The most steps of back substitution that one thread takes in a launch.</summary>
    private const int StepsInLaunch = 1 << 17;

    private ResamplingProblem Problem => Form.Problem;

    private LaneMatrix<T> Zero => Form.Terms.Zero;

    /// <summary>The centred Z, in N − 1 rows.</summary>
    private LaneMatrix<T> Z => Space.Data.RowRange(0, Problem.Curves - 1).ColumnRange(0, Problem.Columns);

    /// <summary>Fills [Z C] and centres it.</summary>
    public void Draw()
    {
        int column = 0;
        foreach (var (intervals, map, centre) in Form.Variables)
        {
            LaneMatrix<T> block = Space.Data.ColumnRange(column, map.Columns);
            if (intervals is { } drawn)
            {
                Batch.Run(new Product<T>(Project(drawn, map.Rows), map, centre, block));
            }
            else
            {
                Batch.Run(new SumRows<T>(block.RowRange(0, 0), centre, block));
            }
            column += map.Columns;
        }
        T reflection = T.CreateTruncating(1 / (1 + Math.Sqrt(Problem.Curves)));
        Batch.Run(new SumRows<T>(Space.Data, Zero, Space.Sums));
        Batch.Run(new Centring<T>(Space.Data, Space.Sums, Space.Means, reflection));
    }

    /// <summary>ZᵀZ + penalty over CᵀZ, or with fewer curves than columns, ZZᵀ over Cᵀ.</summary>
    public void FormSystems()
    {
        LaneMatrix<T> data = Space.Data.RowRange(0, Z.Rows), system = Space.System;
        int size = Problem.Response.Size;
        if (Problem.HasFewCurves)
        {
            LaneMatrix<T> c = data.ColumnRange(Z.Columns, size);
            Batch.Run(new Product<T>(Z, Z.Transposed, Zero, system.RowRange(0, Z.Rows), Above: 0));
            Batch.Run(new SumRows<T>(c.Transposed, Zero, system.RowRange(Z.Rows, size)));
        }
        else if (Space.Partials.Rows == system.Rows)
        {
            Batch.Run(new Product<T>(data.Transposed, Z, Form.Terms.Penalty, system, Above: 0));
        }
        else
        {
            Batch.Run(new Product<T>(data.Transposed, Z, Zero, Space.Partials, Above: 0));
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

    /// <summary>Turns the solutions into fits.</summary>
    public void Finish(LaneMatrix<T> fits)
    {
        if (Problem.HasFewCurves)
        {
            Batch.Run(new Product<T>(Z.Transposed, Space.Solution, Zero, Space.Slopes));
        }
        if (Form.Terms.Control.IsUsed)
        {
            ApplyControl(Form.Terms.Control);
        }
        Batch.Run(new WholeFits<T>(Space.Slopes, Space.Means, Form.Terms.Origins, fits));
    }

    /// <summary>Gives Φᵀ × each curve's noise.</summary>
    private LaneMatrix<T> Project(Intervals<T> intervals, int size)
    {
        LaneMatrix<T> sums = Space.Drawn.ColumnRange(0, size);
        for (int strip = 0; strip < intervals.Basis.Strips; strip++)
        {
            var draws = new Draws<T>(Batch.Key, intervals, strip, sums);
            if (Batch.Device.Found.IsOpenCLCpu)
            {
                Batch.Run(new StagedDraws<T>(draws));
            }
            else
            {
                Batch.Run(draws);
            }
        }
        return sums;
    }

    private void ApplyControl(Control<T> control)
    {
        if (Problem.HasFewCurves)
        {
            LaneMatrix<T> c = Space.Data.RowRange(0, Z.Rows).ColumnRange(Z.Columns, Problem.Response.Size);
            Batch.Run(new Product<T>(Z, control.MinusBaseline, c, c));
            Batch.Run(new Product<T>(Z.Transposed, c, Zero, Space.Residual));
        }
        else
        {
            Batch.Run(new ControlResidual<T>(Space.System, control.MinusBaseline, Space.Residual));
        }
        Batch.Run(new Product<T>(control.Inverse, Space.Residual, Zero, Space.Correction));
        Batch.Run(new ControlledSlopes<T>(Space.Correction, control.MinusBaseline, Space.Means, Space.Slopes));
    }
}
