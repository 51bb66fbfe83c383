using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>Finds bands on a device, for as many cells (points of new curves) at a time as a batch holds.</summary>
internal sealed class DeviceBands(ComputeDevice device) : IDisposable
{
    private readonly DeviceMemory fitsMemory = new(device);
    private readonly Lock fitsGate = new();
    private double[]? sentFits;
    private ArrayView<double> fits;

    /// <summary>Fills the band, and reports the number of whole curves done after each chunk.</summary>
    public void Find(BandProblem problem, BandEdges band, Action<int> finished, CancellationToken cancellation)
    {
        lock (fitsGate)
        {
            // A model's fits never change, and both limits use them, so they stay on the device between calls.
            if (sentFits != problem.Fits)
            {
                Dispose();
                (fits, sentFits) = (fitsMemory.Upload<double>(problem.Fits), problem.Fits);
            }
            using var workspace = device.TakeWorkspace(cancellation);
            using var memory = new DeviceMemory(device);
            var chunks = new BandChunks(device, problem, fits, memory, cancellation);
            int points = problem.Values.RowCount;
            for (int first = 0; first < band.Low.Length; first += chunks.MostCells)
            {
                int cells = Math.Min(chunks.MostCells, band.Low.Length - first);
                double[] edges = chunks.Edges(first, cells);
                SpotCheck.Finite(edges);
                for (int n = 0; n < edges.Length; n++)
                {
                    band[n % 2].Flat()[first + n / 2] = edges[n];
                }
                finished((first + cells) / points);
            }
        }
    }

    public void Dispose()
    {
        lock (fitsGate)
        {
            sentFits = null;
            fitsMemory.Dispose();
        }
    }
}
