namespace IntervalFda.Gpu;

/// <summary>
/// Solves, by the generalised inverse, the systems of a batch that were not proved to be of full rank. Only those cross
/// the bus, and their solutions go back, so that the rest of the pipeline has no second case.
/// </summary>
internal sealed class HostSolver(int lanes, int threads)
{
    private readonly int[] chosen = new int[lanes], ranks = new int[lanes];
    private double[] systems = [], solutions = [];

    /// <summary>Gives the batch's lowest rank.</summary>
    public int Solve(in ResampleBatch batch)
    {
        var (device, space) = (batch.Device, batch.Space);
        int order = space.Solution.Rows, size = space.Solution.Columns, count = 0;
        device.Read(space.Unproven, chosen.AsSpan(0, batch.Count));
        for (int lane = 0; lane < batch.Count; lane++)
        {
            if (chosen[lane] != 0)
            {
                chosen[count++] = lane;
            }
        }
        if (count == 0)
        {
            return order;
        }

        if (solutions.Length < count * order * size)
        {
            (systems, solutions) = (new double[count * (order + size) * order], new double[count * order * size]);
        }
        // The factors have served, so their memory carries the parcels.
        var parcel = space.Factor.Values;
        device.Write<int>(chosen.AsSpan(0, count), space.Chosen);
        device.Run(
            new Exchange(space.System, space.Chosen, Batch.Stacked(parcel, order + size, order), Exchange.Pack),
            count, batch.Cancellation);
        device.Read(parcel, systems.AsSpan(0, count * (order + size) * order));
        SpotCheck.Finite(systems.AsSpan(0, count * (order + size) * order));
        Decompose(count, order, size, batch.Problem.Tolerance, batch.Cancellation);
        device.Write<double>(solutions.AsSpan(0, count * order * size), parcel);
        device.Run(
            new Exchange(space.Solution, space.Chosen, Batch.Stacked(parcel, order, size), Exchange.Unpack),
            count, batch.Cancellation);
        return ranks.Take(count).Min();
    }

    private void Decompose(int count, int order, int size, double tolerance, CancellationToken cancellation)
    {
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, n =>
            {
                double Entry(int row, int column) => systems[(n * (order + size) + row) * order + column];
                Matrix normal = Matrices.Create(order, order, (i, j) => Entry(Math.Max(i, j), Math.Min(i, j)));
                var inverse = new GeneralisedInverse(normal, tolerance);
                Matrix solution = inverse.Times(Matrices.Create(order, size, (i, k) => Entry(order + k, i)));
                solution.ToRowMajorArray().CopyTo(solutions, n * order * size);
                ranks[n] = inverse.Rank;
            });
        }
        catch (AggregateException errors)
        {
            // Systems that are not finite may be the device's doing; if the data are at fault, the CPU will say so.
            throw DeviceException.During("solving its normal equations", errors.InnerExceptions[0]);
        }
    }
}
