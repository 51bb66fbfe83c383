namespace IntervalFda.Gpu;

/// <summary>Makes resamples on a device, a batch at a time. A batch joins the tally whole, or not at all.</summary>
internal sealed class DeviceResampler(ComputeDevice device, Engine cpu, ResamplingProblem problem) : IResampler
{
    /// <summary>Bounds the serial part of the reduction when resamples are tiny.</summary>
    private const int MostLanes = 1 << 18;

    private readonly DeviceMemory sharedMemory = new(device), batchMemory = new(device);
    private readonly Moments moments = new(problem.FitSize, problem.Offsets);
    private DeviceProblem? shared;
    private Workspace? space;
    private HostSolver? solver;
    private int largestChecked;

    /// <summary>As many resamples as fit the batch memory and about one launch's work, in whole blocks.</summary>
    public int BatchSize { get; } = Batch.Block * (int)Math.Clamp(
        Math.Min(
            device.BatchBytes / Workspace.BytesPerLane(problem),
            device.LaunchWork / problem.Workload(1).MultiplyAdds) / Batch.Block,
        1, MostLanes / Batch.Block);

    /// <exception cref="DeviceException">The device failed, or disagrees with the CPU.</exception>
    public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
    {
        while (tally.Next < until)
        {
            int count = Math.Min(BatchSize, until - tally.Next);
            shared ??= new(problem, sharedMemory);
            if (space is null || solver is null || space.Lanes < count)
            {
                int lanes = Batch.Blocks(count) * Batch.Block;
                space = null;
                batchMemory.Dispose();
                space = new(problem, lanes, batchMemory.Zeros<double>, batchMemory.Zeros<int>);
                solver = new(lanes, cpu.Threads);
            }

            var batch = new ResampleBatch(device, problem, shared, space, tally.Next, count, cancellation);
            batch.Draw();
            batch.FormSystems();
            batch.Solve();
            int rank = solver.Solve(batch);
            batch.Finish();
            batch.Reduce();
            Collect(batch, tally);
            tally.Add(moments, rank);
            progress?.Invoke(tally.Next);
        }
    }

    public void Dispose()
    {
        batchMemory.Dispose();
        sharedMemory.Dispose();
        (shared, space) = (null, null);
    }

    /// <summary>Fetches a batch's moments and kept fits, and checks them.</summary>
    private void Collect(in ResampleBatch batch, FitTally tally)
    {
        device.Read<double>(batch.Space.Totals, moments.Mean);
        device.Read<double>(batch.Space.Products, moments.Products);
        moments.Count = batch.Count;
        foreach (ref double total in moments.Mean.AsSpan())
        {
            total /= batch.Count;
        }
        SpotCheck.Finite(moments.Mean);

        // Some faults show only with many threads, so a batch is checked if it is much the largest so far.
        if (batch.Count > 2 * largestChecked)
        {
            var fits = new double[batch.Count * problem.FitSize];
            device.Read<double>(batch.Space.Fits.Values, fits);
            SpotCheck.Resamples(cpu, problem, batch.First, fits, batch.Cancellation);
            SpotCheck.Reduction(fits, moments);
            largestChecked = batch.Count;
        }
        if (Math.Min(batch.Count, tally.KeepUntil - batch.First) is > 0 and int kept)
        {
            var room = tally.Kept.AsSpan(tally.Moments.Count * problem.FitSize, kept * problem.FitSize);
            device.Read(batch.Space.Fits.Values, room);
        }
    }
}
