using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>Finds bands on a device, for as many cells (points of new curves) at a time as a batch holds.</summary>
internal sealed class DeviceBands(ComputeDevice device) : IDisposable
{
    private readonly Lock gate = new();
    private readonly DeviceMemory fitsMemory = new(device);
    private double[]? sentFits;
    private ArrayView<double> fits;

    /// <summary>Fills the band in order, and reports the number of whole curves done after each batch.</summary>
    public void Find(BandProblem problem, BandEdges band, Action<int> finished, CancellationToken cancellation)
    {
        if (band.Low.Length == 0)
        {
            return;
        }
        lock (gate)
        {
            // A model's fits never change, and both limits use them, so they stay on the device between calls.
            if (sentFits != problem.Fits)
            {
                Dispose();
                (fits, sentFits) = (fitsMemory.Upload<double>(problem.Fits), problem.Fits);
            }
            using var memory = new DeviceMemory(device);
            Find(problem, memory, band, finished, cancellation);
        }
    }

    public void Dispose()
    {
        sentFits = null;
        fitsMemory.Dispose();
    }

    private static QuantilePosition Position(BandProblem problem, int edge) =>
        new(problem.Position(edge).Rank, problem.Position(edge).Fraction);

    private void Find(
        BandProblem problem, DeviceMemory memory, BandEdges band, Action<int> finished,
        CancellationToken cancellation)
    {
        int count = problem.Replicates, points = problem.Values.RowCount, size = problem.Values.ColumnCount;
        int lanes = Batch.Blocks(count) * Batch.Block, parts = Batch.Blocks((int)Math.Sqrt(count)) * Batch.Block;
        double cellBytes = 8.0 * lanes * (1 + (double)size / points) + parts * (4.0 + 2 * Interop.SizeOf<Census>());
        int cells = band.Low.Length;
        int most = (int)Math.Clamp(Math.Min(device.BatchBytes, 1L << 32) / cellBytes, 1, cells);
        most -= most > points ? most % points : 0;
        int curves = most < points ? 2 : most / points;

        Batch design = memory.Upload(problem.Design), zero = memory.Zero();
        Batch residuals = Batch.Shared(
            memory.Upload<double>(problem.Residuals.Flat()), points, problem.Residuals.GetLength(0));
        Batch coefficients = Batch.Interleaved(memory.Zeros<double>((long)lanes * curves * size), curves, size);
        BandedBasis basis = memory.UploadBanded(problem.Values);
        ArrayView<int> picks = memory.Upload<int>(problem.Picks);
        ArrayView<long> keys = memory.Zeros<long>((long)most * count);
        var searches = new Searches(
            memory.Zeros<Bracket>(2 * most), memory.Zeros<Census>(2L * most * parts), parts, count, 0);
        ArrayView<int> lengths = memory.Zeros<int>((long)most * parts);
        ArrayView<double> found = memory.Zeros<double>(2 * most);
        var edges = new double[2 * most];

        for (int first = 0, taken; first < cells; first += taken)
        {
            taken = Math.Min(most, cells - first);
            int curve = first / points, spanned = (first + taken - 1) / points + 1 - curve;
            device.Run(
                new Product(
                    design.RowRange(curve, spanned), Batch.Stacked(fits, design.Columns, size), zero,
                    coefficients.RowRange(0, spanned)),
                count, cancellation);
            var replicates = new Replicates(coefficients, basis, residuals, picks, first % points, taken, keys);
            device.Run(replicates, count, cancellation);
            // A closed search costs next to nothing, so all rounds are queued, and the host never stops to ask.
            for (int round = 0; round < Bracket.MostRounds; round++)
            {
                searches = searches with { Round = round };
                device.Run(new QuantileCount(searches, keys, lengths, taken), parts, cancellation);
                var narrow = new QuantileNarrow(searches, Position(problem, 0), Position(problem, 1), found);
                device.Run(narrow, 2 * taken, cancellation);
            }
            device.Read(found, edges.AsSpan(0, 2 * taken));
            SpotCheck.Finite(edges);
            for (int n = 0; n < 2 * taken; n++)
            {
                band[n % 2].Flat()[first + n / 2] = edges[n];
            }
            finished((first + taken) / points);
        }
    }
}
