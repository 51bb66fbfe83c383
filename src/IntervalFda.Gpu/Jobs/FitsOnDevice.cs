using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>What the sums over resamples need of a problem. It goes to the device once.</summary>
internal sealed class SumTerms
{
    public SumTerms(ResamplingProblem problem, DeviceMemory memory)
    {
        (Zero, Offsets) = (memory.Zero<double>(), memory.Upload<int>(problem.Offsets));
        if (problem.Whitening is { } whitening)
        {
            var (starts, ends) = whitening.RestorationSpans();
            Restoration = new(
                memory.Upload<double>(whitening.Restoration), memory.Upload<int>(starts), memory.Upload<int>(ends),
                default, default);
        }
    }

    public LaneMatrix<double> Zero { get; }

    public ArrayView<int> Offsets { get; }

    /// <summary>The kernel, which lacks only its fits.</summary>
    public Restoration Restoration { get; }
}

/// <summary>A batch's fits stay on the device, which sums them: only moments and kept fits come back.</summary>
internal sealed class FitsOnDevice : IBatchFits
{
    /// <summary>How many fits a thread sums.</summary>
    public const int FitsInPart = 128;

    private readonly SumTerms terms;
    private readonly LaneMatrix<double> fits;
    private readonly LaneMatrix<float>? whitened;
    private readonly ArrayView<double> partials, totals, products;
    private readonly int size, stride;
    private readonly int[] offsets;

    /// <summary>Room for replacements that come in and gathered entries that go out, and their places.</summary>
    private readonly LaneMatrix<double> transit;
    private readonly ArrayView<int> indices;

    /// <summary>The kernels fill either the fits, or the whitened ones if there are any.</summary>
    public FitsOnDevice(
        ResamplingProblem problem, SumTerms terms, int lanes, IDeviceArrays arrays, LaneMatrix<double> fits,
        LaneMatrix<float>? whitened)
    {
        (this.terms, this.fits, this.whitened) = (terms, fits, whitened);
        (size, stride, offsets) = (problem.FitSize, Moments.StrideFor(problem.FitSize), problem.Offsets);
        transit = fits with { Values = arrays.Zeros<double>((long)lanes * size) };
        indices = arrays.Zeros<int>(Math.Max(lanes, size));
        partials = arrays.Zeros<double>((long)PartsOf(lanes) * offsets.Length * stride);
        totals = arrays.Zeros<double>(stride);
        products = arrays.Zeros<double>((long)offsets.Length * stride);
    }

    public void Restore(Batch batch)
    {
        if (whitened is { } made)
        {
            batch.Run(terms.Restoration with { Whitened = made, Fits = fits });
        }
    }

    public void Replace(Batch batch, int[] lanes, double[] replacements)
    {
        batch.Device.Write<int>(lanes, indices);
        batch.Device.Write<double>(replacements, transit.Values);
        batch.Device.Run(new Scatter(transit, indices, fits), lanes.Length, batch.Cancellation);
    }

    /// <summary>Sums the fits, and then their products about their mean. Here a lane is an entry of a fit.</summary>
    public Moments Reduce(Batch batch)
    {
        void Sum(LaneMatrix<double> rows, LaneMatrix<double> sums) =>
            batch.Device.Run(new SumRows<double>(rows, terms.Zero, sums), size, batch.Cancellation);

        int count = batch.Count, parts = PartsOf(count);
        var partialSums = LaneMatrix.Table(partials, parts, stride);
        var partialProducts = LaneMatrix.Table(partials, parts * offsets.Length, stride);
        Sum(LaneMatrix.Table(fits.Values, count, size), partialSums);
        Sum(partialSums, LaneMatrix.Table(totals, 1, stride));
        var coMoments = new CoMoments(fits.Values, count, size, totals, terms.Offsets, partialProducts);
        batch.Device.Run(coMoments, size, batch.Cancellation);
        Sum(partialProducts, LaneMatrix.Table(products, offsets.Length, stride));

        var moments = new Moments(size, offsets) { Count = count };
        batch.Device.Read<double>(totals, moments.Mean);
        batch.Device.Read<double>(products, moments.Products);
        foreach (ref double total in moments.Mean.AsSpan())
        {
            total /= count;
        }
        return moments;
    }

    public double[][] Gather(Batch batch, int[] entries)
    {
        batch.Device.Write<int>(entries, indices);
        var gathered = LaneMatrix.Table(transit.Values, entries.Length, batch.Count);
        batch.Run(new Gather(fits.Values, size, indices, gathered));
        var values = new double[entries.Length * batch.Count];
        batch.Device.Read<double>(transit.Values, values);
        return [.. values.Chunk(batch.Count)];
    }

    public void Read(Batch batch, int firstLane, Span<double> destination) =>
        batch.Device.Read(fits.Values.SubView(firstLane * size), destination);

    private static int PartsOf(int fits) => (fits - 1) / FitsInPart + 1;
}
