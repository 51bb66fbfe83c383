namespace IntervalFda.Gpu;

/// <summary>Φ and ζ on a device.</summary>
internal static class DeviceSplines
{
    public static Matrix Values(ComputeDevice device, double[] knots, int order, double[] points)
    {
        using var memory = new DeviceMemory(device);
        LaneMatrix<double> values = Zeros(memory, points.Length, knots.Length - order);
        var splines = new Splines(memory.Upload<double>(knots), order);
        device.Run(new SplineValues(splines, memory.Upload<double>(points), values), points.Length, default);
        return Download(device, values);
    }

    public static Matrix Gram(ComputeDevice device, double[] knots, int order)
    {
        using var memory = new DeviceMemory(device);
        int size = knots.Length - order, spans = size - order + 1;
        var (nodes, weights) = Quadrature.Rule(order);
        LaneMatrix<double> values = Zeros(memory, spans * order, size), gram = Zeros(memory, size, size);
        var splines = new Splines(memory.Upload<double>(knots), order);
        device.Run(
            new SplineQuadrature(splines, memory.Upload<double>(nodes), memory.Upload<double>(weights), values),
            spans, default);
        device.Run(new Product<double>(values.Transposed, values, memory.Zero<double>(), gram), 1, default);
        return Download(device, gram);
    }

    private static LaneMatrix<double> Zeros(DeviceMemory memory, int rows, int columns) =>
        LaneMatrix.Common(memory.Zeros<double>((long)rows * columns), rows, columns);

    private static Matrix Download(ComputeDevice device, LaneMatrix<double> shared)
    {
        var matrix = Matrices.Zero(shared.Rows, shared.Columns);
        device.Read(shared.Values, matrix.Flat());
        return matrix;
    }
}
