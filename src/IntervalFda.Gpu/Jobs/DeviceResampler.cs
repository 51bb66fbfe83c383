namespace IntervalFda.Gpu;

/// <summary>
/// Makes resamples on a device, a batch at a time. A batch joins the tally whole, or not at all. The CPU repeats a
/// resample of each, as a check, and makes those whose rank the device cannot prove.
/// </summary>
internal sealed class DeviceResampler(ComputeDevice device, Engine cpu, ResamplingProblem problem) : IResampler
{
    private readonly DeviceMemory problemMemory = new(device);
    private readonly Moments moments = new(problem.FitSize, problem.Offsets);
    private readonly ResamplingProblem inDouble = problem with { Whitening = null, Offsets = [0] };
    private DeviceProblem? uploaded;
    private IResampler? host;
    private int largestChecked;

    /// <summary>How many resamples the CPU has had to make.</summary>
    public long Unproven { get; private set; }

    /// <exception cref="DeviceException">The device failed, or disagrees with the CPU.</exception>
    public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
    {
        if (tally.Next >= until)
        {
            return;
        }
        if (uploaded?.IsInGroups != DeviceProblem.RunsInGroups(problem, device))
        {
            (uploaded, largestChecked) = (null, 0);
            problemMemory.Dispose();
            uploaded = new(problem, device, problemMemory, cpu.Threads);
        }
        lock (device.Turn)
        {
            using var batchMemory = new DeviceMemory(device);
            int most = Math.Min(uploaded.BatchSize, until - tally.Next);
            BatchSpace space = uploaded.Reserve(LaneMatrix.Padded(most), batchMemory);
            while (tally.Next < until)
            {
                var key = new DrawKey((uint)problem.Seed, (uint)(problem.Seed >> 32), tally.Next);
                Add(new(device, key, Math.Min(most, until - tally.Next), cancellation), space, tally);
                progress?.Invoke(tally.Next);
            }
        }
    }

    public void Dispose()
    {
        problemMemory.Dispose();
        host?.Dispose();
        (uploaded, host) = (null, null);
    }

    private void Add(Batch batch, BatchSpace space, FitTally tally)
    {
        // Some faults show only with many threads, so a batch that is much the largest so far is checked more closely.
        bool isLargest = batch.Count > 2 * largestChecked;
        int[] checkedLanes = isLargest ? SpotCheck.Sample(batch.Count) : [RandomLane(batch)];

        space.Fit(batch);
        FitTally expected = MakeOnHost(batch, checkedLanes);
        space.Fits.Restore(batch);
        int rank = ReplaceUnproven(batch, space);
        space.Fits.Reduce(batch, moments);

        SpotCheck.Finite(moments.Mean);
        var fit = new double[problem.FitSize];
        for (int n = 0; n < checkedLanes.Length; n++)
        {
            space.Fits.Read(batch, checkedLanes[n], fit);
            SpotCheck.Resample(problem, batch.First + checkedLanes[n], fit, expected.Slot(n));
        }
        if (isLargest)
        {
            var fits = new double[batch.Count * problem.FitSize];
            space.Fits.Read(batch, 0, fits);
            SpotCheck.Reduction(fits, moments);
            largestChecked = batch.Count;
        }

        if (Math.Min(batch.Count, tally.KeepUntil - batch.First) is > 0 and int kept)
        {
            space.Fits.Read(batch, 0, tally.Kept.AsSpan(tally.Moments.Count * problem.FitSize, kept * problem.FitSize));
        }
        tally.Add(moments, rank);
    }

    /// <summary>Another lane in each batch, so that a fault in a few cannot hide for long.</summary>
    private int RandomLane(Batch batch) =>
        Philox.Picks(problem.Seed, Purpose.Splits, batch.First, 0, 1, batch.Count)[0];

    /// <summary>Gives the batch's lowest rank.</summary>
    private int ReplaceUnproven(Batch batch, BatchSpace space)
    {
        var marks = new int[batch.Count];
        device.Read<int>(space.Unproven, marks);
        if (!marks.AsSpan().ContainsAnyExcept(0))
        {
            return problem.FullRank;
        }
        int[] lanes = Array.FindAll(Arrays.Indices(batch.Count), lane => marks[lane] != 0);
        Unproven += lanes.Length;
        FitTally remade = MakeOnHost(batch, lanes);
        space.Fits.Replace(batch, lanes, remade.Kept);
        return Math.Min(problem.FullRank, remade.LowestRank);
    }

    private FitTally MakeOnHost(Batch batch, int[] lanes)
    {
        var tally = FitTally.OfChosen(inDouble, Array.ConvertAll(lanes, lane => batch.First + lane));
        host ??= cpu.Prepare(inDouble);
        host.Advance(tally, lanes.Length, null, batch.Cancellation);
        return tally;
    }
}
