namespace IntervalFda.Gpu;

/// <summary>
/// Makes resamples on a device, a batch at a time. The CPU makes those whose rank the device cannot prove. It repeats
/// a few others while the device makes them, and compares while the device makes the next batch. A batch joins the
/// tally whole and checked, or not at all.
/// </summary>
internal sealed class DeviceResampler(ComputeDevice device, Engine cpu, ResamplingProblem problem) : IResampler
{
    private readonly DeviceMemory problemMemory = new(device);
    private readonly ResamplingProblem inDouble = problem with { Whitening = null, Offsets = [0] };
    private readonly Lock hostGate = new();
    private DeviceProblem? uploaded;
    private Task repeating = Task.CompletedTask;
    private IResampler? host;
    private int largestChecked;

    /// <summary>How many resamples the CPU has had to make.</summary>
    public long Unproven { get; private set; }

    /// <exception cref="DeviceException">The device failed, or disagrees with the CPU.</exception>
    public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
    {
        void Accept(FetchedBatch batch)
        {
            Check(batch);
            tally.Add(batch.Moments, batch.LowestRank);
            progress?.Invoke(tally.Next);
        }

        if (tally.Next < until)
        {
            Accept(MakeBatches(tally, until, Accept, cancellation));
        }
    }

    public void Dispose()
    {
        problemMemory.Dispose();
        Task.WaitAny(repeating);
        host?.Dispose();
        (uploaded, host) = (null, null);
    }

    /// <summary>Leaves the last batch unchecked, so that other jobs can have the workspace during its check.</summary>
    private FetchedBatch MakeBatches(
        FitTally tally, int until, Action<FetchedBatch> accept, CancellationToken cancellation)
    {
        DeviceProblem onDevice = Uploaded();
        int most = Math.Min(onDevice.BatchSize, until - tally.Next);
        Batch From(int first) => new(
            device, new((uint)problem.Seed, (uint)(problem.Seed >> 32), first), Math.Min(most, until - first),
            cancellation);

        using var workspace = device.TakeWorkspace(cancellation);
        using var batchMemory = new DeviceMemory(device);
        BatchSpace space = onDevice.Reserve(LaneMatrix.Padded(most), batchMemory);
        QueuedBatch queued = Queue(From(tally.Next), space);
        while (true)
        {
            FetchedBatch fetched = Fetch(queued, space, tally);
            int next = queued.Batch.First + queued.Batch.Count;
            if (next == until)
            {
                return fetched;
            }
            try
            {
                queued = Queue(From(next), space);
            }
            finally
            {
                accept(fetched);
            }
        }
    }

    /// <summary>The problem in the form that the device uses, which changes if the group kernels fail.</summary>
    private DeviceProblem Uploaded()
    {
        if (uploaded?.IsInGroups != DeviceProblem.RunsInGroups(problem, device))
        {
            (uploaded, largestChecked) = (null, 0);
            problemMemory.Dispose();
            uploaded = new(problem, device, problemMemory, cpu.Threads);
        }
        return uploaded;
    }

    /// <summary>Starts the batch on the device, and the resamples that will check it on the CPU.</summary>
    private QueuedBatch Queue(Batch batch, BatchSpace space)
    {
        // Some faults show only with many threads, so a batch that is much the largest so far is checked more closely.
        bool isLargest = batch.Count > 2 * largestChecked;
        int[] lanes = isLargest ? SpotCheck.Sample(batch.Count) : [RandomLane(batch)];
        // They are too few to be worth cancelling, and a finished batch is then never lost.
        var expected = Task.Run(() => MakeOnHost(batch.First, lanes, CancellationToken.None), CancellationToken.None);
        repeating = expected;
        space.Fit(batch);
        return new(batch, isLargest, lanes, expected);
    }

    /// <summary>Waits for the batch, and puts its kept fits in the tally's next slots.</summary>
    private FetchedBatch Fetch(QueuedBatch queued, BatchSpace space, FitTally tally)
    {
        Batch batch = queued.Batch;
        space.Fits.Restore(batch);
        Moments moments = space.Fits.Reduce(batch);
        int rank = problem.FullRank;
        if (UnprovenLanes(batch, space) is { Length: > 0 } unproven)
        {
            Unproven += unproven.Length;
            FitTally remade = MakeOnHost(batch.First, unproven, batch.Cancellation);
            space.Fits.Replace(batch, unproven, remade.Kept);
            (moments, rank) = (space.Fits.Reduce(batch), Math.Min(rank, remade.LowestRank));
        }
        if (Math.Min(batch.Count, tally.KeepUntil - batch.First) is > 0 and int kept)
        {
            space.Fits.Read(batch, 0, tally.Kept.AsSpan(tally.Moments.Count * problem.FitSize, kept * problem.FitSize));
        }

        double[] Read(int lane)
        {
            var fit = new double[problem.FitSize];
            space.Fits.Read(batch, lane, fit);
            return fit;
        }

        largestChecked = queued.IsLargest ? batch.Count : largestChecked;
        int[] entries = queued.IsLargest ? SpotCheck.EntriesToCheck(moments) : [];
        double[][] values = queued.IsLargest ? space.Fits.Gather(batch, entries) : [];
        return new(queued, moments, rank, Array.ConvertAll(queued.Lanes, Read), entries, values);
    }

    private void Check(FetchedBatch fetched)
    {
        var (batch, _, lanes, repeated) = fetched.Queued;
        FitTally expected = repeated.GetAwaiter().GetResult();
        SpotCheck.Finite(fetched.Moments.Mean);
        for (int n = 0; n < lanes.Length; n++)
        {
            SpotCheck.Resample(problem, batch.First + lanes[n], fetched.Fits[n], expected.Slot(n));
        }
        SpotCheck.Reduction(fetched.Moments, fetched.Entries, fetched.EntryValues);
    }

    /// <summary>Another lane in each batch, so that a fault in a few cannot hide for long.</summary>
    private int RandomLane(Batch batch) =>
        Philox.Picks(problem.Seed, Purpose.Splits, batch.First, 0, 1, batch.Count)[0];

    private int[] UnprovenLanes(Batch batch, BatchSpace space)
    {
        var marks = new int[batch.Count];
        device.Read<int>(space.Unproven, marks);
        return marks.AsSpan().ContainsAnyExcept(0)
            ? Array.FindAll(Arrays.Indices(batch.Count), lane => marks[lane] != 0)
            : [];
    }

    private FitTally MakeOnHost(int first, int[] lanes, CancellationToken cancellation)
    {
        var tally = FitTally.OfChosen(inDouble, Array.ConvertAll(lanes, lane => first + lane));
        lock (hostGate)
        {
            host ??= cpu.Prepare(inDouble);
            host.Advance(tally, lanes.Length, null, cancellation);
        }
        return tally;
    }

    /// <param name="Batch">What the device is making.</param>
    /// <param name="IsLargest">Whether its sums are to be checked too.</param>
    /// <param name="Lanes">Which fits are to be checked.</param>
    /// <param name="Expected">Those fits, from the CPU.</param>
    private sealed record QueuedBatch(Batch Batch, bool IsLargest, int[] Lanes, Task<FitTally> Expected);

    /// <summary>All that the tally and the check need of a batch, on the host.</summary>
    /// <param name="Queued">The batch.</param>
    /// <param name="Moments">Those of all its fits.</param>
    /// <param name="LowestRank">Likewise.</param>
    /// <param name="Fits">The fits that are to be checked.</param>
    /// <param name="Entries">Which entries' moments are to be checked.</param>
    /// <param name="EntryValues">Each one's value in every fit.</param>
    private sealed record FetchedBatch(
        QueuedBatch Queued, Moments Moments, int LowestRank, double[][] Fits, int[] Entries, double[][] EntryValues);
}
