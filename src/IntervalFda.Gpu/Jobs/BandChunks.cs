using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>One band problem on a device, with the memory for a chunk of its cells.</summary>
internal sealed class BandChunks
{
    private readonly ComputeDevice device;
    private readonly CancellationToken cancellation;
    private readonly LaneMatrix<double> design, fits, zero, residuals, coefficients;
    private readonly BandedBasis<double> basis;
    private readonly ArrayView<int> picks, lengths;
    private readonly ArrayView<long> keys;
    private readonly ArrayView<double> edges;
    private readonly QuantilePosition low, high;
    private readonly int replicates, points;

    /// <summary>Null if the group kernel finds the quantiles.</summary>
    private readonly Searches? searches;

    public BandChunks(
        ComputeDevice device, BandProblem problem, ArrayView<double> keptFits, DeviceMemory memory,
        CancellationToken cancellation)
    {
        (this.device, this.cancellation) = (device, cancellation);
        (replicates, points) = (problem.Replicates, problem.Values.RowCount);
        (low, high) = (Position(problem, 0), Position(problem, 1));
        int size = problem.Values.ColumnCount, lanes = LaneMatrix.Padded(replicates);
        int parts = LaneMatrix.Padded((int)Math.Sqrt(replicates));

        double cellBytes = 8.0 * lanes * (1 + (double)size / points) + parts * (4.0 + 2 * Interop.SizeOf<PivotCount>());
        double room = Math.Min(device.BatchBytes, 1L << 32) / cellBytes;
        int most = (int)Math.Clamp(room, 1, problem.Design.RowCount * points);
        // A chunk is whole curves if it can hold one, and otherwise touches two at most.
        MostCells = most < points ? most : most - most % points;
        int curves = most < points ? 2 : most / points;

        (design, zero) = (memory.Upload<double>(problem.Design), memory.Zero<double>());
        fits = LaneMatrix.Stacked(keptFits, design.Columns, size);
        residuals = LaneMatrix.Common(
            memory.Upload<double>(problem.Residuals.Flat()), points, problem.Residuals.GetLength(0));
        coefficients = LaneMatrix.Interleaved(memory.Zeros<double>((long)lanes * curves * size), curves, size);
        basis = memory.UploadBanded<double>(problem.Values);
        picks = memory.Upload<int>(problem.Picks);
        keys = memory.Zeros<long>((long)MostCells * replicates);
        edges = memory.Zeros<double>(2 * MostCells);
        if (!device.UsesGroups)
        {
            var counts = memory.Zeros<PivotCount>(2L * MostCells * parts);
            searches = new Searches(memory.Zeros<Bracket>(2 * MostCells), counts, parts, replicates, 0);
            lengths = memory.Zeros<int>((long)MostCells * parts);
        }
    }

    public int MostCells { get; }

    /// <summary>Each cell's low edge, and then its high one.</summary>
    public double[] Edges(int firstCell, int cells)
    {
        int curve = firstCell / points, curves = (firstCell + cells - 1) / points + 1 - curve;
        var predict = new Product<double>(design.RowRange(curve, curves), fits, zero, coefficients.RowRange(0, curves));
        device.Run(predict, replicates, cancellation);
        var evaluate = new Replicates(coefficients, basis, residuals, picks, firstCell % points, cells, keys);
        device.Run(evaluate, replicates, cancellation);
        if (searches is { } portable)
        {
            Bisect(portable, cells);
        }
        else
        {
            device.Run(new GroupQuantiles(keys, low, high, edges), cells, cancellation);
        }
        var found = new double[2 * cells];
        device.Read<double>(edges, found);
        return found;
    }

    private static QuantilePosition Position(BandProblem problem, int edge) =>
        new(problem.Position(edge).Rank, problem.Position(edge).Fraction, problem.Replicates);

    /// <summary>A closed search costs next to nothing, so all rounds are queued, and the host never asks.</summary>
    private void Bisect(Searches start, int cells)
    {
        for (int round = 0; round < Bracket.MostRounds; round++)
        {
            Searches state = start with { Round = round };
            device.Run(new QuantileCount(state, keys, lengths, cells), state.Parts, cancellation);
            device.Run(new QuantileNarrow(state, low, high, edges), 2 * cells, cancellation);
        }
    }
}
