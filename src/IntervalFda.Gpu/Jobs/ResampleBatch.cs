namespace IntervalFda.Gpu;

/// <summary>The kernels that make a batch of resamples, in order. Each leaves its result on the device.</summary>
internal readonly record struct ResampleBatch(
    ComputeDevice Device, ResamplingProblem Problem, DeviceProblem Shared, Workspace Space, int First, int Count,
    CancellationToken Cancellation)
{
    /// <summary>The most steps of back substitution that one thread takes in a launch.</summary>
    private const int StepsInLaunch = 1 << 17;

    /// <summary>The centred Z, in N − 1 rows.</summary>
    private Batch Z => Space.Data.RowRange(0, Problem.Curves - 1).ColumnRange(0, Problem.Columns);

    /// <summary>Fills [Z C] and centres it.</summary>
    public void Draw()
    {
        int column = 0;
        foreach (var (index, widths, basis, map, centre) in Shared.Variables)
        {
            Batch drawn = Space.Drawn.ColumnRange(0, map.Rows);
            for (int strip = 0; strip < basis.Strips; strip++)
            {
                var draws = new Draws(
                    (uint)Problem.Seed, (uint)(Problem.Seed >> 32), First, index, widths, basis, strip, drawn);
                if (Device.Found.IsOpenCLCpu)
                {
                    Run(new StagedDraws(draws));
                }
                else
                {
                    Run(draws);
                }
            }
            Run(new Product(drawn, map, centre, Space.Data.ColumnRange(column, map.Columns)));
            column += map.Columns;
        }
        Run(new Fold(Space.Data, Shared.Zero, Space.Sums));
        Run(new Centring(Space.Data, Space.Sums, Space.Means, 1 / (1 + Math.Sqrt(Problem.Curves))));
    }

    /// <summary>ZᵀZ + penalty over CᵀZ, or with fewer curves than columns, ZZᵀ over Cᵀ.</summary>
    public void FormSystems()
    {
        Batch data = Space.Data.RowRange(0, Z.Rows), system = Space.System;
        int size = Problem.Response.Size;
        if (Problem.HasFewCurves)
        {
            Run(new Product(Z, Z.Transposed, Shared.Zero, system.RowRange(0, Z.Rows), Above: 0));
            Run(new Fold(data.ColumnRange(Z.Columns, size).Transposed, Shared.Zero, system.RowRange(Z.Rows, size)));
        }
        else if (Space.Partials.Rows == system.Rows)
        {
            Run(new Product(data.Transposed, Z, Shared.Penalty, system, Above: 0));
        }
        else
        {
            Run(new Product(data.Transposed, Z, Shared.Zero, Space.Partials, Above: 0));
            Run(new Fold(Space.Partials, Shared.Penalty, system));
        }
    }

    /// <summary>Solves every system by Cholesky's method, and marks those not proved to be of full rank.</summary>
    public void Solve()
    {
        int order = Space.System.Columns, rows = Math.Max(1, StepsInLaunch / order);
        Run(new RankCutoff(
            Space.System, Problem.Tolerance, GeneralisedInverse.AbsoluteTolerance, Space.Cutoffs, Space.Unproven));
        for (int column = 0; column < order; column++)
        {
            Run(new CholeskyColumn(Space.System, Space.Factor, Space.Proof, Space.Cutoffs, Space.Unproven, column));
        }
        for (int end = order; end > 0; end -= rows)
        {
            Run(new BackSubstitution(Space.Factor, Space.Solution, Math.Max(0, end - rows), end));
        }
    }

    /// <summary>Turns the solutions into fits.</summary>
    public void Finish()
    {
        if (Problem.HasFewCurves)
        {
            Run(new Product(Z.Transposed, Space.Solution, Shared.Zero, Space.Slopes));
        }
        Run(new WholeFits(Space.Slopes, Space.Means, Shared.Origins, Space.Fits));
    }

    /// <summary>Sums the fits, and then their products about their mean. Here a lane is an entry of a fit.</summary>
    public void Reduce()
    {
        int size = Problem.FitSize, stride = Moments.StrideFor(size), offsets = Problem.Offsets.Length;
        int parts = Workspace.PartsOf(Count);
        Batch sums = Batch.Table(Space.PartialMoments, parts, stride);
        Batch products = Batch.Table(Space.PartialMoments, parts * offsets, stride);
        Device.Run(new Fold(Batch.Table(Space.Fits.Values, Count, size), Shared.Zero, sums), size, Cancellation);
        Device.Run(new Fold(sums, Shared.Zero, Batch.Table(Space.Totals, 1, stride)), size, Cancellation);
        Device.Run(
            new CoMoments(Space.Fits.Values, Count, size, Space.Totals, Shared.Offsets, products), size, Cancellation);
        Device.Run(new Fold(products, Shared.Zero, Batch.Table(Space.Products, offsets, stride)), size, Cancellation);
    }

    private void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel => Device.Run(kernel, Count, Cancellation);
}
