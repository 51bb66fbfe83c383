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
    private readonly LaneMatrix<double> fits, replacements;
    private readonly LaneMatrix<float>? whitened;
    private readonly ArrayView<int> places;
    private readonly ArrayView<double> partials, totals, products;
    private readonly int size, stride, offsets;

    /// <summary>The kernels fill either the fits, or the whitened ones if there are any.</summary>
    public FitsOnDevice(
        ResamplingProblem problem, SumTerms terms, int lanes, IDeviceArrays arrays, LaneMatrix<double> fits,
        LaneMatrix<float>? whitened)
    {
        (this.terms, this.fits, this.whitened) = (terms, fits, whitened);
        (size, stride, offsets) = (problem.FitSize, Moments.StrideFor(problem.FitSize), problem.Offsets.Length);
        replacements = fits with { Values = arrays.Zeros<double>((long)lanes * size) };
        places = arrays.Zeros<int>(lanes);
        partials = arrays.Zeros<double>((long)PartsOf(lanes) * offsets * stride);
        totals = arrays.Zeros<double>(stride);
        products = arrays.Zeros<double>((long)offsets * stride);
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
        batch.Device.Write<int>(lanes, places);
        batch.Device.Write<double>(replacements, this.replacements.Values);
        batch.Device.Run(new Scatter(this.replacements, places, fits), lanes.Length, batch.Cancellation);
    }

    /// <summary>Sums the fits, and then their products about their mean. Here a lane is an entry of a fit.</summary>
    public void Reduce(Batch batch, Moments moments)
    {
        void Sum(LaneMatrix<double> rows, LaneMatrix<double> sums) =>
            batch.Device.Run(new SumRows<double>(rows, terms.Zero, sums), size, batch.Cancellation);

        int count = batch.Count, parts = PartsOf(count);
        var partialSums = LaneMatrix.Table(partials, parts, stride);
        var partialProducts = LaneMatrix.Table(partials, parts * offsets, stride);
        Sum(LaneMatrix.Table(fits.Values, count, size), partialSums);
        Sum(partialSums, LaneMatrix.Table(totals, 1, stride));
        var coMoments = new CoMoments(fits.Values, count, size, totals, terms.Offsets, partialProducts);
        batch.Device.Run(coMoments, size, batch.Cancellation);
        Sum(partialProducts, LaneMatrix.Table(products, offsets, stride));

        batch.Device.Read<double>(totals, moments.Mean);
        batch.Device.Read<double>(products, moments.Products);
        moments.Count = count;
        foreach (ref double total in moments.Mean.AsSpan())
        {
            total /= count;
        }
    }

    public void Read(Batch batch, int firstLane, Span<double> destination) =>
        batch.Device.Read(fits.Values.SubView(firstLane * size), destination);

    private static int PartsOf(int fits) => (fits - 1) / FitsInPart + 1;
}
